import type { ImmutableMap } from '../immutable.js';
import type { Settings } from '../settings.js';
import type { Literal } from './expression.js';
import type { FunctionDefinition } from './function.js';
import type { Relation } from './relation.js';

export interface View {
  /** As it was spelt when the view was made. */
  readonly name: string;
  readonly query: Relation;
  readonly comment?: string;
  /** For a view of SQL text, which looks its names up again at each use: what they meant when it was made. */
  readonly madeIn?: Environment;
}

export interface Variable {
  readonly value: Literal;
  readonly initial: Literal;
}

/** A variable whose command has not finished. */
export interface PendingVariable {
  /** Throws `Unready` until it has. Gives `undefined` if the variable was never declared, because that failed. */
  settled(): Variable | undefined;
}

/** Who signs the requests to S3, in the form that the AWS SDK's providers give. */
export interface S3Credentials {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
  /** New ones are asked for a minute before. */
  readonly expiration?: Date;
}

export type CredentialsProvider = () => S3Credentials | undefined | Promise<S3Credentials | undefined>;

/** An immutable snapshot of all that a session has set and defined. Names are keyed in lower case. */
export interface Environment {
  readonly settings: Settings;
  /** A global temporary view is keyed `global_temp.name`. */
  readonly views: ImmutableMap<string, View>;
  /** The user's own functions, which hide built-in ones. */
  readonly functions: ImmutableMap<string, FunctionDefinition>;
  readonly variables: ImmutableMap<string, Variable | PendingVariable>;
  readonly allowFileAccess: boolean;
  readonly credentials?: CredentialsProvider;
}

export function settledVariable(variable: Variable | PendingVariable | undefined): Variable | undefined {
  return variable && 'settled' in variable ? variable.settled() : variable;
}
