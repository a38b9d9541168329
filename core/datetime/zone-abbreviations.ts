/** The abbreviations that input may use, by hours east of Greenwich. Each means what it does in PostgreSQL. */
const ABBREVIATIONS: readonly (readonly [number, string])[] = [
  [-11, 'nut'],
  [-10, 'ckt hst taht'],
  [-9.5, 'mart'],
  [-9, 'akst gamt'],
  [-8, 'akdt pst'],
  [-7, 'mst pdt'],
  [-6, 'cst galt mdt'],
  [-5, 'act cdt cot easst east est pet'],
  [-4, 'amt ast bot edt gyt vet'],
  [-3.5, 'nft nst'],
  [-3, 'adt arst art bra brt clst clt fkst fkt gft pmst pyst pyt uyt wgt'],
  [-2.5, 'ndt'],
  [-2, 'brst fnt pmdt uyst wgst'],
  [-1, 'azot egt fnst'],
  [0, 'azost egst gmt uct ut utc wet z zulu'],
  [1, 'bst cet met mez wat wetdst'],
  [2, 'bdst cest cetdst eet ist mest mesz metdst sast'],
  [3, 'eat eest eetdst fet idt msk volt'],
  [3.5, 'irt'],
  [4, 'amst azst azt gest get msd mut ret sct'],
  [4.5, 'aft'],
  [5, 'mawt must mvt pkt tft tjt tmt uzt yekt'],
  [5.5, 'lkt'],
  [5.75, 'npt'],
  [6, 'almt bdt btt iot kgst kgt omsst omst pkst uzst xjt yekst'],
  [6.5, 'mmt'],
  [7, 'almst cxt davt ict krast krat novst novt wast'],
  [8, 'awst bnt bort cct hkt irkst irkt myt pht sgt ulat wadt'],
  [8.75, 'acwst'],
  [9, 'awsst jayt jst kst pwt ulast wdt yakst yakt'],
  [9.5, 'acst cast'],
  [10, 'aest chut ddut kdt ligt mpt pgt trut vlast vlat yapt'],
  [10.5, 'acdt acsst cadt lhst sadt'],
  [11, 'aedt aesst kost lhdt magst magt pont vut'],
  [12, 'anast anat fjt gilt mht nzst nzt petst pett tvt wakt wft'],
  [12.75, 'chast'],
  [13, 'fjst nzdt tkt tot'],
  [13.75, 'chadt'],
  [14, 'lint'],
];

const OFFSETS = new Map(
  ABBREVIATIONS.flatMap(([hours, names]) => names.split(' ').map((name) => [name, hours * 3600])),
);

/** In seconds east, for a name in lower case. */
export function abbreviationOffset(name: string): number | undefined {
  return OFFSETS.get(name);
}

/** Intl abbreviates only the zones that are familiar in a locale, so several are asked. */
const LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-CA', 'en-ZA'];

/** Widely used ones that none of those locales has, with the hours that they stand for. */
const OTHERS = new Map<string, readonly [string, number]>([
  ['Asia/Calcutta', ['IST', 5.5]],
  ['Asia/Kolkata', ['IST', 5.5]],
  ['Asia/Hong_Kong', ['HKT', 8]],
  ['Asia/Jakarta', ['WIB', 7]],
  ['Asia/Karachi', ['PKT', 5]],
  ['Asia/Seoul', ['KST', 9]],
  ['Asia/Shanghai', ['CST', 8]],
  ['Asia/Taipei', ['CST', 8]],
  ['Asia/Tokyo', ['JST', 9]],
  ['Europe/Dublin', ['IST', 1]],
  ['Europe/Moscow', ['MSK', 3]],
]);

const formats = new Map<string, readonly Intl.DateTimeFormat[]>();

/** The letters that an IANA zone goes by at an instant, when its offset is `offset`. */
export function commonAbbreviation(timeZone: string, instant: number, offset: number): string | undefined {
  const other = OTHERS.get(timeZone);
  if (other !== undefined && other[1] * 3600 === offset) return other[0];
  const ofZone =
    formats.get(timeZone) ??
    LOCALES.map((locale) => new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: 'short' }));
  formats.set(timeZone, ofZone);
  for (const format of ofZone) {
    const name = format.formatToParts(instant * 1000).find((part) => part.type === 'timeZoneName')?.value;
    if (name !== undefined && OFFSETS.get(name.toLowerCase()) === offset) return name;
  }
  return undefined;
}
