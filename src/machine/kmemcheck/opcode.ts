// kmemcheck's own instruction decoder. It is deliberately crude, and guesses wrong for some instructions, as Linux's does.

const OPERAND_SIZE_PREFIX = 0x66;
const ESCAPE = 0x0f;
const REX_W = 0x08;

const IS_PREFIX = new Uint8Array(256);
for (const prefix of [0xf0, 0xf2, 0xf3, 0x2e, 0x36, 0x3e, 0x26, 0x64, 0x65, OPERAND_SIZE_PREFIX, 0x67]) {
  IS_PREFIX[prefix] = 1;
}

function isRex(byte: number): boolean {
  return (byte & 0xf0) === 0x40;
}

function skipPrefixes(bytes: Uint8Array): number {
  let at = 0;
  while (IS_PREFIX[bytes[at]]) at++;
  return at;
}

/** `kmemcheck_opcode_get_primary`: where the opcode starts. */
export function primaryOpcodeAt(bytes: Uint8Array): number {
  const at = skipPrefixes(bytes);
  return isRex(bytes[at]) ? at + 1 : at;
}

/** With REX.W everything counts as 8 bytes, apart from the loads that extend something smaller. */
function wideSize(bytes: Uint8Array, at: number): number {
  if (bytes[at] === 0x63) return 4;
  if (bytes[at] !== ESCAPE) return 8;
  const opcode = bytes[at + 1];
  if (opcode === 0xb6 || opcode === 0xbe) return 1;
  return opcode === 0xb7 || opcode === 0xbf ? 2 : 8;
}

/** `kmemcheck_opcode_decode`: how many bytes the instruction is taken to access. */
export function accessSize(bytes: Uint8Array): number {
  let operandSize = 4;
  let at = 0;
  for (; IS_PREFIX[bytes[at]]; at++) if (bytes[at] === OPERAND_SIZE_PREFIX) operandSize = 2;
  if (isRex(bytes[at]) && bytes[at++] & REX_W) return wideSize(bytes, at);
  if (bytes[at] === ESCAPE) {
    at++;
    if (bytes[at] === 0xb7 || bytes[at] === 0xbf) operandSize = 2;
  }
  // In most of the opcode map, the low bit tells a byte from a full operand.
  return bytes[at] & 1 ? operandSize : 1;
}

export function isMovs(opcode: number): boolean {
  return opcode === 0xa4 || opcode === 0xa5;
}

export function isCmps(opcode: number): boolean {
  return opcode === 0xa6 || opcode === 0xa7;
}

/** `or`, `and` or `xor` with an immediate: how a compiler sets and clears a bit field. */
export function isBitOperation(bytes: Uint8Array, at: number): boolean {
  if (bytes[at] < 0x80 || bytes[at] > 0x83) return false;
  const operation = (bytes[at + 1] >> 3) & 7;
  return operation === 1 || operation === 4 || operation === 6;
}
