// The types of a join's arguments.
import type { Joined as Listed } from '../../functions/typing/column-results.js';
import type { NoSuch } from '../../functions/typing/mistakes.js';
import type { ColumnOf, NamesInValue } from '../../functions/typing/operands.js';
import type { IsLiteral, IsOpen } from '../../functions/typing/row.js';
import type { JoinHow } from '../build/joins.js';
import type { ColumnList, Inferring, Known, NameIn, Testable, Verdict } from './checks.js';
import type { AllIn, Argument, Keyword, Passed } from './keywords.js';
import type { Bare, Joined, UsingNames } from './steps.js';

/** What a join is on, or that and its type as keywords. */
export type JoinOn<Keys = ColumnList> = Keys | { readonly on?: Keys | null; readonly how?: JoinHow | null };

/** A join type, also as `{ how }`. */
export type JoinType = JoinHow | { readonly how?: JoinHow | null };

export type KeysOf<On> = Argument<Passed<On, JoinOn>, 'on'>;

type OrInner<How> = [How] extends [never] ? 'inner' : How;

export type HowOf<On, How> = Keyword<Passed<On, JoinOn>, 'how', OrInner<Argument<Passed<How, JoinType>, 'how'>>>;

type Spelling =
  'inner' | 'cross' | 'outer' | `${'left' | 'right' | 'full'}${'' | 'outer'}` | `${'left' | ''}${'semi' | 'anti'}`;

type Misspelt<How> = How extends string
  ? IsLiteral<How> extends true
    ? Bare<How> extends Spelling
      ? never
      : How
    : never
  : never;

export type KnownHow<How> = How & NoSuch<'join type', Misspelt<Argument<How, 'how'>>>;

/** An open side may have a column of the same name as the other's, and of any type. */
type IfClosed<Row> = IsOpen<Row> extends true ? unknown : Row;

export type JoinKeys<On, Row, Other, Keys = Keyword<On, 'on'>> = Inferring<
  On,
  (
    | Verdict<
        Verdict<
          Verdict<On, NamesInValue<Listed<On>>, Known<Joined<Known<Row>, Known<Other>, never, 'inner'>>>,
          UsingNames<On>,
          Known<Row>
        >,
        UsingNames<On>,
        Known<Other>
      >
    | (On extends string ? { verdict: string extends On ? On | NameIn<Row> : never } : never)['verdict']
    | ColumnOf<keyof Row | keyof Other>
  ) &
    AllIn<NamesInValue<Listed<Keys>>, Joined<Known<Row>, Known<Other>, never, 'inner'>> &
    Testable<On | Keys, IfClosed<Joined<Known<Row>, Known<Other>, never, 'inner'>>> &
    AllIn<UsingNames<Keys>, Row> &
    AllIn<UsingNames<Keys>, Other> &
    NoSuch<'join type', Misspelt<Keyword<On, 'how'>>>
>;
