import { SUPERUSER } from '../session/settings/declarations.ts';
import { DATABASE_OWNER_ID, SUPERUSER_ID } from './built-in-ids.ts';

export interface Role {
  readonly id: number;
  readonly name: string;
  readonly isSuperuser: boolean;
}

/** The second owns the schema `public`, which is how pg_dump knows that schema to be as it was made. */
export const ROLES: readonly Role[] = [
  { id: SUPERUSER_ID, name: SUPERUSER, isSuperuser: true },
  { id: DATABASE_OWNER_ID, name: 'pg_database_owner', isSuperuser: false },
];

export function roleName(id: number): string | undefined {
  return ROLES.find((role) => role.id === id)?.name;
}

export function schemaOwner({ name }: { readonly name: string }): number {
  return name === 'public' ? DATABASE_OWNER_ID : SUPERUSER_ID;
}
