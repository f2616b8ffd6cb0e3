import { promisify } from "node:util";
import { brotliCompress, constants, crc32 } from "node:zlib";
import { END_MARK, MAGIC, VERSION } from "./container.js";
import { Damage } from "./damage.js";
import { MAX_BLOCK_BYTES, MAX_BLOCKS, MIB } from "./limits.js";
import { Storage } from "./storage.js";

const compress = promisify(brotliCompress);

/** Blocks that the thread pool has at once, and how many `drain` leaves to it while the run goes on. */
const MAX_RUNNING = 64;
const MAX_BACKLOG = 32;
const QUALITY = 1;
/** V8 counts an encoder's window as memory in use, and the default size would have it collect garbage all the time. */
const WINDOW_BITS = 16;

interface Compressed {
  readonly bytes: Buffer;
  readonly rawSize: number;
}

function words(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, 4 * index);
  return bytes;
}

/** Compresses blocks on the thread pool, and writes them in the order that they were added. */
export class BlockWriter {
  /** The number that the next block gets. */
  count = 0;

  private readonly storage = new Storage();
  private readonly table: number[] = [];
  private readonly waiting: (() => Uint8Array)[] = [];
  private running = 0;
  /** Settles when all the blocks that have started are written. */
  private tail: Promise<void> = Promise.resolve();
  private onProgress: (() => void) | null = null;
  private failure: unknown = null;

  constructor() {
    this.storage.append(Buffer.concat([MAGIC, words([VERSION])]));
  }

  /** Returns the block's number. `contents` is called when its turn comes, so that a backlog holds no copies. */
  add(contents: () => Uint8Array): number {
    if (this.count === MAX_BLOCKS) throw new Damage("it has too many blocks");
    this.waiting.push(contents);
    this.startWaiting();
    return this.count++;
  }

  async drain(backlog = MAX_BACKLOG): Promise<void> {
    while (this.failure === null && this.running + this.waiting.length > backlog) {
      await new Promise<void>((resolve) => {
        this.onProgress = resolve;
      });
    }
    if (this.failure === null) return;
    this.storage.close();
    throw this.failure;
  }

  async finish(): Promise<Storage> {
    await this.drain(0);
    const table = words(this.table);
    this.storage.append(Buffer.concat([table, words([this.count, crc32(table)]), END_MARK]));
    return this.storage;
  }

  private startWaiting(): void {
    for (const contents of this.waiting.splice(0, MAX_RUNNING - this.running)) {
      this.running++;
      this.tail = Promise.all([compressBlock(contents), this.tail])
        .then(([block]) => this.write(block))
        .catch((error: unknown) => {
          this.failure ??= error;
        })
        .then(() => {
          this.running--;
          if (this.failure === null) this.startWaiting();
          this.onProgress?.();
        });
    }
  }

  private write({ bytes, rawSize }: Compressed): void {
    if (this.failure !== null) return;
    this.storage.append(bytes);
    this.table.push(bytes.length, rawSize, crc32(bytes));
  }
}

async function compressBlock(contents: () => Uint8Array): Promise<Compressed> {
  const raw = contents();
  if (raw.length > MAX_BLOCK_BYTES) throw new Damage(`a part of it is larger than ${MAX_BLOCK_BYTES / MIB} MiB`);
  const bytes = await compress(raw, {
    params: { [constants.BROTLI_PARAM_QUALITY]: QUALITY, [constants.BROTLI_PARAM_LGWIN]: WINDOW_BITS },
    // With room for all its output, a block needs the main thread only once.
    chunkSize: raw.length + 1024,
  });
  return { bytes, rawSize: raw.length };
}
