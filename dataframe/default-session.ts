// The ways to make a DataFrame with no Session of one's own.
import { Session } from './session.js';

const session = new Session();

/** {@link Session.createDataFrame}, on the default Session. */
export const createDataFrame: Session['createDataFrame'] = session.createDataFrame.bind(session);

/** {@link Session.fromAsync}, on the default Session. */
export const fromAsync: Session['fromAsync'] = session.fromAsync.bind(session);

/** {@link Session.fromColumns}, on the default Session. */
export const fromColumns: Session['fromColumns'] = session.fromColumns.bind(session);

/** {@link Session.fromArrow}, on the default Session. */
export const fromArrow: Session['fromArrow'] = session.fromArrow.bind(session);

/** {@link Session.range}, on the default Session. */
export const range: Session['range'] = session.range.bind(session);

/** {@link Session.sql}, on the default Session. */
export const sql: Session['sql'] = session.sql.bind(session);

/** {@link Session.read}, on the default Session. */
export const read: Session['read'] = session.read;
