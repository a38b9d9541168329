import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { TEXT, UUID } from '../../core/types/sql-type.ts';
import type { Family } from './declaration.ts';
import { strict, VOLATILE } from './define.ts';

const CONSTANTS = [
  { name: 'uuid_nil', what: 'of all zeros', uuid: '00000000-0000-0000-0000-000000000000' },
  { name: 'uuid_ns_dns', what: 'of the namespace of domain names', uuid: '6ba7b810-9dad-11d1-80b4-00c04fd430c8' },
  { name: 'uuid_ns_url', what: 'of the namespace of URLs', uuid: '6ba7b811-9dad-11d1-80b4-00c04fd430c8' },
  { name: 'uuid_ns_oid', what: 'of the namespace of ISO OIDs', uuid: '6ba7b812-9dad-11d1-80b4-00c04fd430c8' },
  { name: 'uuid_ns_x500', what: 'of the namespace of X.500 names', uuid: '6ba7b814-9dad-11d1-80b4-00c04fd430c8' },
];

/** Version 1 counts ticks of 100 ns from 1582-10-15. */
const TICKS_BEFORE_1970 = 122_192_928_000_000_000n;

/** Marks 16 bytes with a version and the variant of RFC 4122. */
function uuidOf(bytes: Buffer, version: number): string {
  bytes[6] = (bytes[6] & 0x0f) | (version << 4);
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return bytes.toString('hex', 0, 16).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function hashedUuid(algorithm: string, version: number) {
  return strict([UUID, TEXT], UUID, (namespace, name) =>
    uuidOf(createHash(algorithm).update(namespace.replaceAll('-', ''), 'hex').update(name).digest(), version),
  );
}

function timeUuid(): string {
  const ticks = BigInt(Date.now()) * 10_000n + TICKS_BEFORE_1970;
  const bytes = randomBytes(16);
  bytes.writeUInt32BE(Number(ticks & 0xffffffffn), 0);
  bytes.writeUInt16BE(Number((ticks >> 32n) & 0xffffn), 4);
  bytes.writeUInt16BE(Number(ticks >> 48n), 6);
  // The multicast bit keeps a random node apart from every real network address.
  bytes[10] |= 1;
  return uuidOf(bytes, 1);
}

export const uuidFunctions: Family = {
  title: 'UUIDs',
  notes: 'The functions of the extension `uuid-ossp` are always present.',
  functions: [
    {
      name: 'gen_random_uuid',
      aliases: ['uuid_generate_v4'],
      summary: 'Makes a random UUID, of version 4.',
      examples: [{ sql: 'substr(gen_random_uuid()::text, 15, 1)', result: '4' }],
      overloads: [strict([], UUID, () => randomUUID(), VOLATILE)],
    },
    {
      name: 'uuid_generate_v1mc',
      aliases: ['uuid_generate_v1'],
      summary: 'Makes a UUID of version 1, from the time and a random node.',
      examples: [{ sql: 'substr(uuid_generate_v1mc()::text, 15, 1)', result: '1' }],
      overloads: [strict([], UUID, timeUuid, VOLATILE)],
    },
    {
      name: 'uuid_generate_v3',
      summary: 'Makes the UUID of a name in a namespace, with MD5.',
      examples: [
        { sql: "uuid_generate_v3(uuid_ns_dns(), 'www.example.com')", result: '5df41881-3aed-3515-88a7-2f4a814cf09e' },
      ],
      overloads: [hashedUuid('md5', 3)],
    },
    {
      name: 'uuid_generate_v5',
      summary: 'Makes the UUID of a name in a namespace, with SHA-1.',
      examples: [
        { sql: "uuid_generate_v5(uuid_ns_dns(), 'www.example.com')", result: '2ed6657d-e927-568b-95e1-2665a8aea6a2' },
      ],
      overloads: [hashedUuid('sha1', 5)],
    },
    ...CONSTANTS.map(({ name, what, uuid }) => ({
      name,
      summary: `Gives the UUID ${what}.`,
      examples: [{ sql: `${name}()`, result: uuid }],
      overloads: [strict([], UUID, () => uuid)],
    })),
  ],
};
