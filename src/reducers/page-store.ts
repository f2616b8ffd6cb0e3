import { PAGE_MASK, PAGE_SHIFT, PAGE_SIZE } from "../events/address.js";

/**
 * Immer does not draft typed arrays, so bytes live in copy-on-write pages. A page may be written in place only
 * during the epoch that made it, and `sharePages` starts a new epoch whenever a second state can see the pages.
 */
let epoch = 0;

/** 4 KiB of state. Once shared it never changes, so the same object always means the same bytes. */
export abstract class Page {
  abstract readonly bytes: Uint8Array;
  abstract readonly view: DataView;
  abstract readonly shared: boolean;
}

/** A page whose bytes are in memory. A snapshot's pages are loaded only when they are first read. */
export class HeldPage extends Page {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly #epoch: number;

  /** Takes over `bytes`. */
  constructor(bytes: Uint8Array, madeIn = -1) {
    super();
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, PAGE_SIZE);
    this.#epoch = madeIn;
  }

  get shared(): boolean {
    return this.#epoch !== epoch;
  }
}

export const ZERO_PAGE: Page = new HeldPage(new Uint8Array(PAGE_SIZE));

const GROUP_SHIFT = 9;
export const GROUP_SIZE = 1 << GROUP_SHIFT;

/**
 * A sparse array of pages that reads as zero wherever it was not written. It has two levels, so that immer copies
 * two short arrays for a write. Each group that is not null has GROUP_SIZE pages.
 */
export type PageStore = (Page[] | null)[];

/** Call this before a state's pages become visible to another state. Later writes then copy them. */
export function sharePages(): void {
  epoch++;
}

export function pageAt(store: PageStore, index: number): Page {
  const group = index >> GROUP_SHIFT < store.length ? store[index >> GROUP_SHIFT] : null;
  return group === null ? ZERO_PAGE : group[index & (GROUP_SIZE - 1)];
}

export function setPage(store: PageStore, index: number, page: Page): void {
  while (store.length <= index >> GROUP_SHIFT) store.push(null);
  const group = store[index >> GROUP_SHIFT] ?? Array.from({ length: GROUP_SIZE }, () => ZERO_PAGE);
  group[index & (GROUP_SIZE - 1)] = page;
  store[index >> GROUP_SHIFT] = group;
}

function copyPage(store: PageStore, index: number): Page {
  const copy = new HeldPage(pageAt(store, index).bytes.slice(), epoch);
  setPage(store, index, copy);
  return copy;
}

/** The one way to get a page that may be written. */
export function writablePage(store: PageStore, index: number): Page {
  const page = pageAt(store, index);
  return page.shared ? copyPage(store, index) : page;
}

export function readByte(store: PageStore, offset: number): number {
  return pageAt(store, offset >> PAGE_SHIFT).bytes[offset & PAGE_MASK];
}

export function readBytes(store: PageStore, offset: number, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let done = 0; done < size; ) {
    const start = (offset + done) & PAGE_MASK;
    const count = Math.min(size - done, PAGE_SIZE - start);
    bytes.set(pageAt(store, (offset + done) >> PAGE_SHIFT).bytes.subarray(start, start + count), done);
    done += count;
  }
  return bytes;
}

export function writeBytes(store: PageStore, offset: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    const start = (offset + done) & PAGE_MASK;
    const count = Math.min(bytes.length - done, PAGE_SIZE - start);
    writablePage(store, (offset + done) >> PAGE_SHIFT).bytes.set(bytes.subarray(done, done + count), start);
    done += count;
  }
}

/** Below this many bytes a loop beats the call into `fill`. */
const SHORT_FILL = 32;

export function fillBytes(store: PageStore, offset: number, size: number, value: number): void {
  for (let done = 0; done < size; ) {
    const index = (offset + done) >> PAGE_SHIFT;
    const start = (offset + done) & PAGE_MASK;
    const count = Math.min(size - done, PAGE_SIZE - start);
    if (value === 0 && count === PAGE_SIZE) {
      if (pageAt(store, index) !== ZERO_PAGE) setPage(store, index, ZERO_PAGE);
    } else {
      const { bytes } = writablePage(store, index);
      if (count > SHORT_FILL) bytes.fill(value, start, start + count);
      else for (let i = 0; i < count; i++) bytes[start + i] = value;
    }
    done += count;
  }
}
