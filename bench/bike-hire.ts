import { Random } from '../compat-tests/rig/random.ts';
import type { Query, Table, Workload } from './workload.ts';

const STATIONS = 800;
const RIDERS_PER_SCALE = 50_000;
const TRIPS_PER_SCALE = 1_000_000;
const YEAR_START = Date.UTC(2024, 0, 1);
const YEAR = 366 * 86_400_000;

const DISTRICTS = ['Harbour', 'Old Town', 'University', 'Riverside', 'Airport', 'Market', 'Hillside', 'Foundry'];
const PLANS = ['annual', 'annual', 'monthly', 'casual'];
const BIKES = ['classic', 'classic', 'electric', 'cargo'];
const REMARKS = ['brakes squeak', 'flat tyre', 'battery low', 'seat loose', 'smooth ride', 'dock was full'];

const QUERIES: Readonly<Record<string, string>> = {
  'filter-sum': `SELECT count(*) AS trips, sum(fare) AS fares FROM trips WHERE metres BETWEEN 2000 AND 6000 AND fare > 3`,
  'few-groups': `
    SELECT bike, count(*) AS trips, sum(fare) AS fares, avg(metres) AS metres, max(seconds) AS longest
    FROM trips GROUP BY bike ORDER BY bike`,
  'many-groups': `SELECT rider, sum(fare) AS spent FROM trips GROUP BY rider ORDER BY spent DESC LIMIT 20`,
  distinct: `SELECT bike, count(DISTINCT rider) AS riders FROM trips GROUP BY bike ORDER BY bike`,
  'by-hour': `SELECT extract(hour FROM started) AS hour_of_day, count(*) AS trips FROM trips GROUP BY 1 ORDER BY hour_of_day`,
  'one-week': `
    SELECT origin, count(*) AS trips FROM trips
    WHERE started >= TIMESTAMP '2024-06-03' AND started < TIMESTAMP '2024-06-10'
    GROUP BY origin ORDER BY trips DESC LIMIT 10`,
  like: `SELECT count(*) AS reports FROM trips WHERE remark LIKE '%tyre%7%'`,
  'top-k': `SELECT id, metres, fare FROM trips ORDER BY metres DESC, id LIMIT 100`,
  'star-join': `
    SELECT s.district, r.plan, sum(t.fare) AS fares
    FROM trips t JOIN stations s ON s.id = t.origin JOIN riders r ON r.id = t.rider
    WHERE r.joined >= DATE '2022-01-01' GROUP BY s.district, r.plan ORDER BY district, plan`,
  'anti-join': `
    SELECT plan, count(*) AS riders FROM riders r
    WHERE NOT EXISTS (SELECT 1 FROM trips t WHERE t.rider = r.id AND t.bike = 'cargo') GROUP BY plan ORDER BY plan`,
  subquery: `
    SELECT count(*) AS trips FROM trips t
    JOIN (SELECT origin, avg(seconds) AS usual FROM trips GROUP BY origin) u ON u.origin = t.origin
    WHERE t.seconds > 2 * u.usual`,
  'one-row': `SELECT rider, metres, fare FROM trips WHERE id = 654321`,
  'many-rows': `SELECT id, rider, bike, metres, fare FROM trips WHERE id <= 100000`,
};

export function* lines(
  count: number,
  seed: string,
  fields: (id: number, random: Random) => readonly unknown[],
): Iterable<string> {
  const random = new Random(seed);
  for (let first = 1; first <= count; first += 10_000) {
    let piece = '';
    for (let id = first; id <= Math.min(count, first + 9999); id++) piece += `${fields(id, random).join(',')}\n`;
    yield piece;
  }
}

/** Low numbers are the most popular. */
function skewed(random: Random, most: number): number {
  return 1 + Math.floor(random.fraction() ** 2 * most);
}

function tripFields(id: number, random: Random, scale: number): readonly unknown[] {
  const started = new Date(YEAR_START + ((id - 1) / (TRIPS_PER_SCALE * scale)) * YEAR).toISOString().slice(0, 19);
  const metres = 200 + skewed(random, 15_000);
  const seconds = Math.round(metres / (2 + 4 * random.fraction()));
  const remark = random.chance(0.2) ? `${random.pick(REMARKS)} on bike ${random.between(1, 9000)}` : null;
  const route = [skewed(random, STATIONS), skewed(random, STATIONS)];
  const fare = (1 + seconds / 400).toFixed(2);
  return [
    id,
    skewed(random, RIDERS_PER_SCALE * scale),
    ...route,
    random.pick(BIKES),
    started,
    seconds,
    metres,
    fare,
    remark,
  ];
}

/** A year of a city's bicycle hire, made up from fixed seeds. */
export function bikeHire(scale: number): Workload {
  const day = (random: Random): string =>
    new Date(YEAR_START - random.fraction() * 6 * YEAR).toISOString().slice(0, 10);
  const tables: Table[] = [
    {
      name: 'stations',
      columns: 'id integer NOT NULL, district text NOT NULL, docks integer NOT NULL',
      primaryKey: ['id'],
      foreignKeys: [],
      csv: () => lines(STATIONS, 'stations', (id, random) => [id, random.pick(DISTRICTS), random.between(8, 60)]),
    },
    {
      name: 'riders',
      columns: 'id integer NOT NULL, plan text NOT NULL, joined date NOT NULL',
      primaryKey: ['id'],
      foreignKeys: [],
      csv: () => lines(RIDERS_PER_SCALE * scale, 'riders', (id, random) => [id, random.pick(PLANS), day(random)]),
    },
    {
      name: 'trips',
      columns: `id bigint NOT NULL, rider integer NOT NULL, origin integer NOT NULL, destination integer NOT NULL,
        bike text NOT NULL, started timestamp NOT NULL, seconds integer NOT NULL, metres integer NOT NULL,
        fare decimal(8,2) NOT NULL, remark text`,
      primaryKey: ['id'],
      foreignKeys: ['rider', 'origin', 'destination'],
      csv: () => lines(TRIPS_PER_SCALE * scale, 'trips', (id, random) => tripFields(id, random, scale)),
    },
  ];
  const queries = Object.entries(QUERIES).map(([name, sql]): Query => ({ name, sql }));
  return { title: `Bicycle hire, ${scale} million trips`, tables, queries };
}
