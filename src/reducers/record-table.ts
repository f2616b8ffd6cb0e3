import { PAGE_SIZE } from "../events/address.js";
import { type PageStore, pageAt, writablePage } from "./page-store.js";

/**
 * One field of a table of fixed-size records in a page store. Tables that grow with the heap are kept like this, as
 * the kernel keeps `struct page`, so that a keyframe shares them by the page and never copies them object by object.
 */
export class Column {
  private readonly perPage: number;

  /** A `wide` column takes eight bytes and holds any integer up to 2^53. Others take four, signed. */
  constructor(
    private readonly recordSize: number,
    private readonly offset: number,
    private readonly wide = false,
  ) {
    this.perPage = Math.floor(PAGE_SIZE / recordSize);
  }

  get(table: PageStore, record: number): number {
    const page = (record / this.perPage) | 0;
    const { view } = pageAt(table, page);
    const at = (record - page * this.perPage) * this.recordSize + this.offset;
    return this.wide ? view.getFloat64(at, true) : view.getInt32(at, true);
  }

  set(table: PageStore, record: number, value: number): void {
    const page = (record / this.perPage) | 0;
    const { view } = writablePage(table, page);
    const at = (record - page * this.perPage) * this.recordSize + this.offset;
    if (this.wide) view.setFloat64(at, value, true);
    else view.setInt32(at, value, true);
  }
}
