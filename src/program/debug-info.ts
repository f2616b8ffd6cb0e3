import type { Address } from "../events/address.js";
import type { ProgramImage } from "./image.js";

/** A place in the user's source. `file` is a `SourceFile` name. What is unknown is null. */
export interface Place {
  readonly function: string | null;
  readonly file: string | null;
  readonly line: number | null;
}

/** What an image's DWARF says about its code. It is parsed at the first question, and broken DWARF gives no answers. */
export declare class DebugInfo {
  constructor(image: ProgramImage);
  /** The innermost frame in the user's own files, looking out through inlined header functions. */
  placeOf(address: Address): Place;
  /** The place of the first of these addresses, innermost first, that lies in the user's own files. */
  placeOfTrace(trace: readonly Address[]): Place;
  /** The text of a line, counted from 1. */
  sourceLine(file: string, line: number): string | null;
  /** The half-open ranges of code whose place is this line. */
  rangesOfLine(file: string, line: number): readonly (readonly [Address, Address])[];
  /** The half-open ranges of code of a function, its inlined copies included. */
  rangesOfFunction(name: string): readonly (readonly [Address, Address])[];
}
