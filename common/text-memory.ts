/** Remembers what was worked out from each text. What was not asked for during a whole generation is forgotten. */
export class TextMemory<Value> {
  private recent = new Map<string, Value>();
  private older = new Map<string, Value>();
  private length = 0;

  /**
   * `generationLength` is in characters. An undefined result of `make` is not remembered. Texts are copied unless the
   * caller says otherwise, because a slice of a string keeps all of that string in memory.
   */
  constructor(
    private readonly generationLength: number,
    private readonly make: (text: string) => Value,
    private readonly options = { copiesTexts: true },
  ) {}

  of(text: string): Value {
    const known = this.recent.get(text);
    if (known !== undefined) return known;
    const copy = this.options.copiesTexts ? structuredClone(text) : text;
    const value = this.older.get(text) ?? this.make(copy);
    if (value === undefined) return value;
    if ((this.length += copy.length) > this.generationLength)
      [this.older, this.recent, this.length] = [this.recent, new Map<string, Value>(), copy.length];
    this.recent.set(copy, value);
    return value;
  }
}
