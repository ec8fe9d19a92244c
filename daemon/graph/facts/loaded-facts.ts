import type { Unchecked } from '../../../common/reports/check.ts';
import type { StoredFacts } from '../../../store/fact-store.ts';
import type { FileFacts } from '../language-view.ts';
import type { Declaration } from '../language.ts';

/** Stands in the place of declarations that were not worked out. No JSON is empty. */
export const LEFT_OUT = '';

export function decodeSummary(json: string): FileFacts['summary'] {
  return JSON.parse(json) as FileFacts['summary'];
}

/** A blob's facts, each part decoded when it is first needed. */
export class LoadedFacts implements FileFacts {
  length: number;
  private encodedSummary?: string;
  private decodedSummary: object | string = '';
  private decoded: string | readonly Declaration[];

  constructor(
    stored: StoredFacts,
    private readonly decode = decodeSummary,
    readonly obstacle?: Unchecked['kind'],
  ) {
    this.length = stored.summary.length + stored.declarations.length;
    this.encodedSummary = stored.summary;
    this.decoded = stored.declarations;
  }

  get isBrief(): boolean {
    return this.decoded === LEFT_OUT;
  }

  /** Completes brief facts from those of a second parse. False if these are not brief, or that parse failed. */
  takeDeclarations(whole: LoadedFacts): boolean {
    if (!this.isBrief || whole.obstacle) return false;
    [this.decoded, this.length] = [whole.decoded, whole.length];
    return true;
  }

  get summary(): object | string {
    if (this.encodedSummary !== undefined) {
      this.decodedSummary = this.decode(this.encodedSummary);
      this.encodedSummary = undefined;
    }
    return this.decodedSummary;
  }

  get declarations(): readonly Declaration[] | undefined {
    if (this.isBrief) return undefined;
    if (typeof this.decoded === 'string') this.decoded = JSON.parse(this.decoded) as Declaration[];
    return this.decoded;
  }
}
