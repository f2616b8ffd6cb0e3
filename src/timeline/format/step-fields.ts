import type { Load, RegisterWrite, StepEvent, Store } from "../../events/cpu.js";
import { NO_REGISTER, OF, REGISTER_SLOTS, STATUS_FLAGS } from "../../events/registers.js";
import { inRange } from "./damage.js";
import { FLOW } from "./event-schema.js";
import { MAX_ACCESS } from "./limits.js";
import type { FieldReader, FieldWriter } from "./prediction.js";

// The fields of `cpu.step`. Each `write` function has its `read` beside it.

/** A step's shape is one field: its flow, its first register, the lengths of its chains, and two bits for flags. */
const REGISTER_SHIFT = 2;
const WRITES_SHIFT = 9;
const LOADS_SHIFT = 11;
const STORES_SHIFT = 13;
const MAX_LINKS = 3;

export const NO_SHAPE = -1;

/** The status flags follow the data, so they are a literal, from the first time that an instruction changes them. */
const SETS_STATUS = 1 << 15;
const CHANGES_CONTROL = 1 << 16;

/** OF moves down to a spare bit, so that the six status flags fit a byte. */
function packStatus(flags: number): number {
  return (flags & STATUS_FLAGS & 0xff) | ((flags & OF) >> 8);
}

function unpackStatus(byte: number): number {
  return (byte & STATUS_FLAGS) | ((byte << 8) & OF);
}

const MAX_PHYSICAL = 2 ** 31 - 1;

interface Link {
  readonly more: Link | null;
}

function lengthOf(first: Link | null): number {
  let length = 0;
  for (let link = first; link !== null; link = link.more) length++;
  return length;
}

/** NO_SHAPE if the step is too unusual to be written as fields. */
export function shapeOf(out: FieldWriter, step: StepEvent): number {
  if (step.rip !== out.rip || (step.next | 0) !== step.next) return NO_SHAPE;
  const shape = (step.flow === "plain" ? 0 : FLOW.write(step.flow)) | ((step.register + 1) << REGISTER_SHIFT);
  if (step.more === null && step.load === null && step.store === null) return shape;
  const writes = lengthOf(step.more);
  const loads = lengthOf(step.load);
  const stores = lengthOf(step.store);
  if ((writes | loads | stores) > MAX_LINKS) return NO_SHAPE;
  return shape | (writes << WRITES_SHIFT) | (loads << LOADS_SHIFT) | (stores << STORES_SHIFT);
}

export function writeStep(out: FieldWriter, step: StepEvent, shape: number): void {
  const { next, flags } = step;
  const changed = flags ^ out.flags;
  const status = out.expected & SETS_STATUS || (changed & STATUS_FLAGS ? SETS_STATUS : 0);
  const control = changed & ~STATUS_FLAGS;
  out.two(shape | status | (control === 0 ? 0 : CHANGES_CONTROL), (next - step.rip) | 0);
  if (status !== 0) out.literal(packStatus(flags));
  if (control !== 0) out.same(control);
  if (step.register !== NO_REGISTER) out.halves(step.low, step.high);
  if (step.more !== null) writeRegisters(out, step.more);
  if (step.load !== null) writeLoads(out, step.load);
  if (step.store !== null) writeStores(out, step.store);
  out.rip = next;
  out.flags = flags;
}

export function readStep(input: FieldReader): StepEvent {
  const { rip } = input;
  const shape = input.same();
  const next = (rip + input.same()) | 0;
  let { flags } = input;
  if (shape & SETS_STATUS) flags = (flags & ~STATUS_FLAGS) | unpackStatus(input.literal());
  if (shape & CHANGES_CONTROL) flags ^= input.same();
  const register = inRange((shape >> REGISTER_SHIFT) & 0x7f, 0, REGISTER_SLOTS) - 1;
  const writes = (shape >> WRITES_SHIFT) & MAX_LINKS;
  const loads = (shape >> LOADS_SHIFT) & MAX_LINKS;
  const stores = (shape >> STORES_SHIFT) & MAX_LINKS;
  input.rip = next;
  input.flags = flags;
  return {
    type: "cpu.step",
    rip,
    next,
    flags,
    flow: (shape & 3) === 0 ? "plain" : FLOW.read(shape & 3),
    register,
    low: register === NO_REGISTER ? 0 : input.stride(),
    high: register === NO_REGISTER ? 0 : input.same(),
    more: writes === 0 ? null : readRegisters(input, writes),
    load: loads === 0 ? null : readLoads(input, loads),
    store: stores === 0 ? null : readStores(input, stores),
  };
}

function writeRegisters(out: FieldWriter, first: RegisterWrite): void {
  for (let write: RegisterWrite | null = first; write !== null; write = write.more) {
    out.same(write.register);
    out.halves(write.low, write.high);
  }
}

function readRegisters(input: FieldReader, count: number): RegisterWrite {
  return {
    register: input.within(0, REGISTER_SLOTS - 1),
    low: input.stride(),
    high: input.same(),
    more: count > 1 ? readRegisters(input, count - 1) : null,
  };
}

function writeLoads(out: FieldWriter, first: Load): void {
  for (let load: Load | null = first; load !== null; load = load.more) {
    out.near(load.address, out.address);
    out.same(load.size);
  }
}

function readLoads(input: FieldReader, count: number): Load {
  return {
    address: input.near(input.address),
    size: input.within(0, MAX_ACCESS),
    more: count > 1 ? readLoads(input, count - 1) : null,
  };
}

function writeStores(out: FieldWriter, first: Store): void {
  for (let store: Store | null = first; store !== null; store = store.more) {
    out.near(store.address, out.address);
    out.two((store.physical - (store.address | 0)) | 0, store.size);
    out.halves(store.low, store.high);
  }
}

function readStores(input: FieldReader, count: number): Store {
  const address = input.near(input.address);
  return {
    address,
    physical: readPhysical(input, address | 0),
    size: input.within(1, 8),
    low: input.stride(),
    high: input.same(),
    more: count > 1 ? readStores(input, count - 1) : null,
  };
}

/** A physical address, stored as its distance from `base`. */
export function readPhysical(input: FieldReader, base: number): number {
  return inRange((base + input.same()) | 0, 0, MAX_PHYSICAL);
}
