// A keyframe names a page by a number. Below FILL_PAGES it is a page filled with that byte, which takes no room. The
// others lie in blocks of pages. A group's directory is itself such a page, and holds the references of its pages.

export type PageReference = number;

export const FILL_PAGES = 256;
export const PAGES_PER_BLOCK = 16;
export const REFERENCE_BYTES = 4;

export function referenceTo(block: number, slot: number): PageReference {
  return FILL_PAGES + block * PAGES_PER_BLOCK + slot;
}

export function blockOf(reference: PageReference): number {
  return Math.floor((reference - FILL_PAGES) / PAGES_PER_BLOCK);
}

export function slotOf(reference: PageReference): number {
  return reference % PAGES_PER_BLOCK;
}
