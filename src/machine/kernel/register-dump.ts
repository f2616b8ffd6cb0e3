import { type Address, hexAddress, hexHalves } from "../../events/address.js";
import type { RegisterDump } from "../../events/kmemcheck.js";
import { FS_BASE, GENERAL_REGISTERS, GS_BASE, RSP } from "../../events/registers.js";
import { returnAddresses } from "../../reducers/cpu.js";
import type { MachineState } from "../../reducers/state.js";
import type { Machine } from "../machine.js";

/** As many entries as kmemcheck keeps of a stack trace, RIP included. */
const MAX_TRACE = 32;

const ROWS = ["rax rbx rcx", "rdx rsi rdi", "rbp r8 r9", "r10 r11 r12", "r13 r14 r15"].map((row) => row.split(" "));

export function captureRegisters({ cpu }: MachineState): RegisterDump {
  return {
    rip: cpu.rip,
    flags: cpu.flags,
    cr2: cpu.cr2,
    registers: cpu.registers.slice(0, 2 * (GS_BASE + 1)),
    trace: returnAddresses(cpu, MAX_TRACE - 1),
  };
}

export function symbolText({ symbols }: Machine, address: Address, isReturnAddress = false): string {
  return symbols.describe(address, isReturnAddress) ?? `0x${hexAddress(address)}`;
}

/** `__show_regs`. The machine has no use for CR0 and CR4, which read as a Linux with paging on would set them. */
export function registerLines(machine: Machine, { rip, flags, cr2, registers }: RegisterDump): string[] {
  const hex = (slot: number): string => hexHalves(registers[2 * slot], registers[2 * slot + 1]);
  const cell = (name: string): string =>
    `R${name.slice(1).toUpperCase().padStart(2, "0")}: ${hex(GENERAL_REGISTERS.indexOf(name))}`;
  return [
    `RIP: 0010:${symbolText(machine, rip)}`,
    `RSP: 0018:${hex(RSP)} EFLAGS: ${flags.toString(16).padStart(8, "0")}`,
    ...ROWS.map((row) => row.map(cell).join(" ")),
    `FS:  ${hex(FS_BASE)}(0000) GS:${hex(GS_BASE)}(0000) knlGS:0000000000000000`,
    "CS:  0010 DS: 0000 ES: 0000 CR0: 0000000080050033",
    `CR2: ${hexAddress(cr2)} CR3: ${hexAddress(machine.state.cpu.cr3)} CR4: 00000000000006b0`,
  ];
}

export function traceLines(machine: Machine, { rip, trace }: RegisterDump): string[] {
  return [symbolText(machine, rip), ...trace.map((address) => symbolText(machine, address, true))].map(
    (line) => ` ${line}`,
  );
}

/** The registers and the call trace as they are now. */
export function dumpLines(machine: Machine): string[] {
  const dump = captureRegisters(machine.state);
  return [...registerLines(machine, dump), "Call Trace:", ...traceLines(machine, dump)];
}
