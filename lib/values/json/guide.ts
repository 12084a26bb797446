// What a reader wants of a JSON value. The tokenizer checks all the rest too, and keeps nothing of it.
import { sameBytes } from '../../bytes.js';
import { Kind } from './tokens.js';

/** Gives the guides to what a container holds. Each is asked for once, when the tokenizer first needs it. */
export interface Route {
  /** For the elements of an array, and without `member` for the values of an object. */
  element(): Guide;
  /** Gives `undefined` for a member of which nothing is wanted. */
  member?(key: string): Guide | undefined;
  /** Whether a key that an object repeats is a member of its own, for which `member` is asked again. */
  readonly splitsRepeats?: boolean;
  /** For an object that is known to be sound: how many wanted members it may have. Reading stops after the last. */
  readonly enough?: number;
  /** Without `member`: whether the token of its key goes before each value of an object. */
  readonly wantsKeys?: boolean;
}

export class Guide {
  private elementGuide: Guide | undefined = undefined;
  private memberTable: MemberTable | undefined = undefined;
  /** Whether its objects go through `members`. */
  isKeyed: boolean;
  readonly wantsKeys: boolean;

  /**
   * @param wanted The kinds of value that get a token here.
   * @param label What the reader knows these tokens by.
   */
  constructor(
    public wanted: number,
    private readonly route: Route,
    readonly label = 0,
  ) {
    this.isKeyed = route.member !== undefined;
    this.wantsKeys = route.wantsKeys === true;
  }

  get element(): Guide {
    return (this.elementGuide ??= this.route.element());
  }

  get members(): MemberTable {
    return (this.memberTable ??= new MemberTable(this, this.route));
  }
}

export const NOTHING_INSIDE: Route = { element: () => NOTHING };
export const NOTHING: Guide = new Guide(0, NOTHING_INSIDE);
/** One token, with the span of the value. */
export const SPAN = new Guide(Kind.Any, NOTHING_INSIDE);
export const EVERYTHING: Guide = new Guide(Kind.Any, { element: () => EVERYTHING, wantsKeys: true });

const noMember = (): undefined => undefined;
const KEYS_ONLY: Route = { element: () => new Guide(0, { ...NOTHING_INSIDE, member: noMember }), member: noMember };

/** Wants nothing, and learns the keys of one level, or of the elements of an array, to skip them faster. */
const skipping = (): Guide => new Guide(0, KEYS_ONLY);

const LONGEST_GAP = 128;
const GAPS_PER_MEMBER = 4;
/** A member whose gaps fail so often forgets them. */
const MOST_MISSES = 64;
const MOST_UNWANTED = 4096;
/** An unwanted object with more keys than this is likely to be a map, whose keys are not worth learning. */
const MOST_SKIPPED = 64;

/**
 * The bytes that have been seen between one value of an object and the next: blanks, a comma, a key and a colon. Records
 * mostly have the same keys in the same order, so one comparison does for reading all those and looking up the key.
 */
export class Gap {
  readonly length: number;
  private readonly first: number;
  private readonly last: number;
  private readonly between: number[] = [];
  /** The next to try. */
  other: Gap | undefined = undefined;

  /** For at least four bytes. */
  constructor(
    view: DataView,
    start: number,
    end: number,
    readonly member: Member,
  ) {
    this.length = end - start;
    this.first = view.getInt32(start, true);
    this.last = view.getInt32(end - 4, true);
    for (let at = start + 4; at < end - 4; at += 4) this.between.push(view.getInt32(at, true));
  }

  isAt(view: DataView, at: number, end: number): boolean {
    const after = (at + this.length) | 0;
    if (after > end || view.getInt32(at, true) !== this.first) return false;
    if (view.getInt32((after - 4) | 0, true) !== this.last) return false;
    for (let index = 0, word = (at + 4) | 0; word < after - 4; word = (word + 4) | 0)
      if (view.getInt32(word, true) !== this.between[index++]) return false;
    return true;
  }
}

export class Member {
  /** What may follow its value. */
  gap: Gap | undefined = undefined;
  /** The last object that had it, as the table counts them. */
  visit = 0;
  /** For the next time that one object has the key. */
  twin: Member | undefined = undefined;
  /** Its key as it was written, once it has come twice. */
  spelling: DataView | undefined = undefined;
  private misses = 0;

  constructor(
    readonly key: string,
    readonly guide: Guide,
  ) {}

  /** Notes the bytes that led from its value to that of `next`. */
  learn(view: DataView, start: number, end: number, next: Member): void {
    if (next.spelling === undefined || end - start < 4 || end - start > LONGEST_GAP) return;
    let [last, count] = [this.gap, 1];
    for (; last?.other; last = last.other) count++;
    if (!last) this.gap = new Gap(view, start, end, next);
    else if (count < GAPS_PER_MEMBER) last.other = new Gap(view, start, end, next);
    else if (++this.misses % MOST_MISSES === 0) this.gap = undefined;
  }
}

/** The members that the objects at one place have had. */
export class MemberTable {
  /** Stands before the first member. */
  readonly opening = new Member('', NOTHING);
  readonly splitsRepeats: boolean;
  readonly enough: number;
  visits = 0;
  private readonly byKey = new Map<string, Member>();
  private readonly byHash = new Map<number, Member>();
  private readonly anyUnwanted = new Member('', NOTHING);
  private unwanted = 0;

  constructor(
    private readonly owner: Guide,
    private readonly route: Route,
  ) {
    this.splitsRepeats = route.splitsRepeats === true;
    this.enough = route.enough ?? -1;
  }

  /** The member whose key is written so. `keys` is asked for the text only of a spelling that is new. */
  find(view: DataView, start: number, end: number, keys: { lastKey(): string }): Member {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + view.getUint8(at)) & 0x3fffffff;
    const likely = this.byHash.get(hash);
    if (likely?.spelling?.byteLength === end - start && sameBytes(likely.spelling, 0, view, start, end - start))
      return likely;
    const key = keys.lastKey();
    const known = this.byKey.get(key);
    if (!known) return this.add(key);
    if (!known.spelling) {
      known.spelling = new DataView(new Uint8Array(view.buffer, view.byteOffset + start, end - start).slice().buffer);
      this.byHash.set(hash, known);
    }
    return known;
  }

  /** The first of a member and its twins that the object has not had yet. */
  occurrence(first: Member, visit: number): Member {
    let member = first;
    while (member.visit === visit)
      member = member.twin ??= new Member(first.key, this.route.member?.(first.key) ?? NOTHING);
    member.visit = visit;
    return member;
  }

  private add(key: string): Member {
    const guide = this.route.member?.(key);
    if (this.route.member === noMember && this.unwanted > MOST_SKIPPED) this.owner.isKeyed = false;
    if (!guide && ++this.unwanted > MOST_UNWANTED) return this.anyUnwanted;
    const member = new Member(key, guide ?? (this.route.member === noMember ? NOTHING : skipping()));
    this.byKey.set(key, member);
    return member;
  }
}
