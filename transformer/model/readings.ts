/**
 * What extensions' scan hooks hand to their link hooks. It is no part of the model, so it may read types on demand.
 * An extension adds its own members.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Readings {}
