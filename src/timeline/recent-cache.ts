/** Keeps the values that were used last, and forgets the rest. */
export class RecentCache<Key, Value> {
  /** A Map keeps the order of insertion, so the oldest comes first. */
  private readonly values = new Map<Key, Value>();

  constructor(private readonly capacity: number) {}

  /** The value for a key, made now if it is not kept. */
  obtain(key: Key, make: () => Value): Value {
    const value = this.values.get(key) ?? make();
    this.values.delete(key);
    this.values.set(key, value);
    if (this.values.size > this.capacity) this.values.delete(this.values.keys().next().value as Key);
    return value;
  }

  kept(): Iterable<Value> {
    return this.values.values();
  }

  clear(): void {
    this.values.clear();
  }
}
