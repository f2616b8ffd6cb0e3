import { hexAddress, PAGE_SIZE } from "../address.js";
import {
  copiedShadow,
  INITIALIZED,
  type KmemcheckEvent,
  SHADOW_LETTERS,
  type ShadowCopyEvent,
  type ShadowMarkEvent,
  shadowName,
} from "../kmemcheck.js";
import type { Descriptions } from "./description.js";
import { counted, hex64, shortHex } from "./notation.js";

function markSentence({ by, size, state }: ShadowMarkEvent): string {
  const marks = `marks ${counted(size, "byte")} ${shadowName(state)}`;
  switch (by) {
    case "kmemcheck_write":
      return `The write gives the memory a value, so kmemcheck ${marks} in the shadow.`;
    case "kmemcheck_read":
      return `kmemcheck ${marks} after the bad read, so that the same bytes are not reported again.`;
    case "kmemcheck_slab_alloc":
    case "kmemcheck_pagealloc_alloc":
      return state === INITIALIZED
        ? `The new memory is zeroed or exempt from checking, so kmemcheck ${marks}.`
        : `New memory holds only leftovers, so kmemcheck ${marks}. To read them before a write is an error.`;
    case "kmemcheck_slab_free":
      return `kmemcheck ${marks}. The old contents are still there, but to read them now is an error.`;
    case "kmem_getpages":
      return `No object of the new slab has been handed out yet, so kmemcheck ${marks}.`;
    case "kmemcheck_mark":
      return `On request, kmemcheck ${marks}. An annotation like this is how code silences a false alarm.`;
  }
}

function copiedLetters({ size, states }: ShadowCopyEvent): string {
  return Array.from({ length: size }, (_, i) => SHADOW_LETTERS[copiedShadow(states, i)]).join("");
}

export const SHADOW_DESCRIPTIONS: Descriptions<Extract<KmemcheckEvent, { type: `shadow.${string}` }>> = {
  "shadow.attach": {
    actor: () => "kmemcheck_alloc_shadow",
    line: ({ address, pages, shadow }) =>
      `${counted(pages, "page")} at ${hexAddress(address)}: shadow in frame ${shortHex(shadow)}`,
    sentence: ({ pages }) =>
      `kmemcheck gives ${counted(pages, "page")} a shadow: one byte for each byte, to say if it is unallocated, uninitialized, initialized or freed.`,
    spans: ({ address, pages }) => [{ address, size: pages * PAGE_SIZE }],
    fields: ({ address, pages, shadow }) => ({ address: hex64(address), pages, shadow: hex64(shadow) }),
  },
  "shadow.detach": {
    actor: () => "kmemcheck_free_shadow",
    line: ({ address, pages }) => `${counted(pages, "page")} at ${hexAddress(address)}: shadow released`,
    sentence: ({ address }) =>
      `The memory at ${hexAddress(address)} goes back to the page allocator and loses its shadow. Reads of it are no longer checked.`,
    spans: ({ address, pages }) => [{ address, size: pages * PAGE_SIZE }],
    fields: ({ address, pages }) => ({ address: hex64(address), pages }),
  },
  "shadow.mark": {
    actor: ({ by, state }) => (by === "kmemcheck_mark" ? `kmemcheck_mark_${shadowName(state)}` : by),
    line: ({ address, size, state }) => `${counted(size, "byte")} at ${hexAddress(address)}: now ${shadowName(state)}`,
    sentence: markSentence,
    spans: ({ address, size }) => [{ address, size }],
    fields: ({ address, shadow, size, state }) => ({
      address: hex64(address),
      shadow: hex64(shadow),
      size,
      state: shadowName(state),
    }),
  },
  "shadow.copy": {
    actor: () => "kmemcheck_copy",
    line: (copy) => `shadow ${copiedLetters(copy)} from ${hexAddress(copy.source)} to ${hexAddress(copy.address)}`,
    sentence: (copy) =>
      `The copy carries its shadow (${copiedLetters(copy)}) along. Bytes that had no value still have none, and are caught if they are read later.`,
    spans: ({ address, source, size }) => [
      { address, size },
      { address: source, size },
    ],
    fields: (copy) => ({
      source: hex64(copy.source),
      address: hex64(copy.address),
      shadow: hex64(copy.shadow),
      size: copy.size,
      states: copiedLetters(copy),
    }),
  },
};
