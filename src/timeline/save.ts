/** Throws InputError unless a snapshot can be saved at this path, so that a long run need not fail at its end. */
export declare function checkSavePath(path: string): void;
