import { type Address, PAGE_SIZE } from "../../events/address.js";
import { InputError } from "../../events/input-error.js";
import type { ProgramImage, Segment } from "../image.js";
import { MAX_IMAGE_BYTES, mebibytes } from "../limits.js";
import { type Area, FIRST_PER_CPU_SECTION, type Piece, type Target, tableOf } from "./pieces.js";

/** ffffffffa0000000 and ffffffff81000000, where Linux has its modules and its own text. */
const MODULE_BASE = -0x6000_0000;
const KERNEL_BASE = -0x7f00_0000;
const PROGRAM_BASE = 0x40_0000;
/** What lies at the thread pointer: the pointer itself, and the stack canary at 0x28. */
const THREAD_HEADER_BYTES = 64;
const INT3 = 0xcc;
const DEFAULT_PRIORITY = 65536;

const ARRAY_BOUND = /^__((?:pre)?init|fini)_array_(start|end)$/;
const TABLE_BOUND = /^__(start|stop)_([A-Za-z_]\w*)$/;
const OTHER_SYMBOLS: ReadonlySet<string> = new Set(["_GLOBAL_OFFSET_TABLE_", "__per_cpu_load", "__dso_handle"]);

export function isLayoutSymbol(name: string): boolean {
  return OTHER_SYMBOLS.has(name) || ARRAY_BOUND.test(name) || TABLE_BOUND.test(name);
}

function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

/** Constructors run by the number in their section's name, as in `.init_array.00101`. */
function priority({ name }: Piece): number {
  if (name.startsWith(".preinit_array")) return -1;
  return Number(/^\.(?:init|fini)_array\.(\d+)$/.exec(name)?.[1] ?? DEFAULT_PRIORITY);
}

/** Gives every piece its address, and makes the segments that hold their bytes, not yet relocated. */
export class Layout {
  readonly segments: Segment[] = [];
  /** The thread-local variables lie from here up to `threadPointer`. */
  threadStart: Address = 0;
  threadPointer: Address = 0;
  perCpuStart: Address = 0;
  private readonly tables = new Map<string, Piece[]>();
  private readonly homes = new Map<Piece, Segment>();
  private next: Address;
  private total = 0;

  constructor(
    kind: ProgramImage["kind"],
    pieces: readonly Piece[],
    readonly got: Piece,
  ) {
    const loose = this.gatherTables([...pieces, got]);
    const inArea = (area: Area): Piece[] => loose.filter((piece) => piece.area === area);
    const placeSide = (user: boolean): void => {
      for (const access of ["execute", "read", "write"] as const) {
        const own = inArea(access).filter((piece) => piece.user === user);
        // Zeros go last, where they need no bytes.
        const zeros = own.filter((piece) => piece.bytes.length === 0);
        const filled = own.filter((piece) => piece.bytes.length > 0);
        this.place([...filled, ...this.tablePieces(access, user), ...zeros], access, user);
      }
    };

    this.next = kind === "module" ? MODULE_BASE : PROGRAM_BASE;
    placeSide(true);
    if (kind === "module") this.next = KERNEL_BASE;
    placeSide(false);
    if (kind === "module" || inArea("per-cpu").length > 0) this.placePerCpu(inArea("per-cpu"));
    if (kind === "program" || inArea("thread").length > 0) this.placeThread(inArea("thread"));
    this.segments.sort((a, b) => a.address - b.address);
  }

  /** The piece's bytes inside its segment. */
  bytesOf(piece: Piece): Uint8Array {
    const segment = this.homes.get(piece);
    if (!segment) return new Uint8Array(0);
    const start = piece.address - segment.address;
    return segment.bytes.subarray(start, start + piece.bytes.length);
  }

  table(name: string): readonly Piece[] {
    return this.tables.get(name) ?? [];
  }

  /** As in Linux, the value of a per-CPU symbol is its offset in the area. */
  valueOf(target: Target): number {
    if (target.kind === "absolute") return target.value;
    if (target.kind === "layout") return this.symbolValue(target.name);
    return target.piece.address + target.offset - (target.piece.area === "per-cpu" ? this.perCpuStart : 0);
  }

  private symbolValue(name: string): Address {
    const array = ARRAY_BOUND.exec(name);
    if (array) return this.tableBound(`.${array[1]}_array`, array[2] === "start");
    const table = TABLE_BOUND.exec(name);
    if (table) return this.tableBound(table[2], table[1] === "start");
    return name === "__per_cpu_load" ? this.perCpuStart : this.got.address;
  }

  private tableBound(name: string, start: boolean): Address {
    const pieces = this.table(name);
    const last = pieces.at(-1);
    if (!last) return this.got.address;
    return start ? pieces[0].address : last.address + last.size;
  }

  /** Returns the pieces that are in no table. */
  private gatherTables(pieces: readonly Piece[]): Piece[] {
    const loose: Piece[] = [];
    for (const piece of pieces) {
      const name = piece.area === "thread" ? null : tableOf(piece.name);
      if (name === null) loose.push(piece);
      else if (this.tables.has(name)) this.tables.get(name)?.push(piece);
      else this.tables.set(name, [piece]);
    }
    for (const table of this.tables.values()) table.sort((a, b) => priority(a) - priority(b));
    return loose;
  }

  /** A table goes where its first piece would, and is writable if any piece is. */
  private tablePieces(area: Area, user: boolean): Piece[] {
    return [...this.tables.values()]
      .filter((table) => {
        const leader = table.find((piece) => piece.area === "write") ?? table[0];
        return leader.area === area && leader.user === user;
      })
      .flat();
  }

  private placePerCpu(pieces: readonly Piece[]): void {
    const isFirst = (piece: Piece): number => Number(piece.name === FIRST_PER_CPU_SECTION && !piece.user);
    const ordered = pieces.toSorted((a, b) => isFirst(b) - isFirst(a));
    this.perCpuStart = this.next;
    this.place(ordered, "write", false);
  }

  private placeThread(pieces: readonly Piece[]): void {
    const size = THREAD_HEADER_BYTES;
    const bytes = new Uint8Array(size);
    const header: Piece = { name: "", area: "thread", user: false, size, alignment: size, bytes, address: 0 };
    this.threadStart = this.next;
    this.place([...pieces, header], "write", false);
    this.threadPointer = header.address;
    const placed = this.bytesOf(header);
    new DataView(placed.buffer, placed.byteOffset).setBigInt64(0, BigInt(header.address), true);
  }

  private place(pieces: readonly Piece[], access: Segment["access"], user: boolean): void {
    const address = this.next;
    let end = address;
    let filledEnd = address;
    for (const piece of pieces) {
      piece.address = alignUp(end, piece.alignment);
      end = piece.address + piece.size;
      if (piece.bytes.length > 0) filledEnd = piece.address + piece.bytes.length;
    }
    if (end === address) return;
    this.next = alignUp(end, PAGE_SIZE);
    this.total += this.next - address;
    if (this.total > MAX_IMAGE_BYTES) {
      throw new InputError(
        `the program is too large for the machine's memory: its code and static data take ${mebibytes(this.total)}, ` +
          `and the limit is ${mebibytes(MAX_IMAGE_BYTES)}`,
      );
    }
    const bytes = new Uint8Array(filledEnd - address);
    if (access === "execute") bytes.fill(INT3);
    const segment: Segment = { address, size: this.next - address, bytes, access, user };
    for (const piece of pieces) {
      if (piece.bytes.length > 0) bytes.set(piece.bytes, piece.address - address);
      this.homes.set(piece, segment);
    }
    this.segments.push(segment);
  }
}
