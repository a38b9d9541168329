import { collectingAggregates } from './aggregates/collecting.ts';
import { generalAggregates } from './aggregates/general.ts';
import { orderedSetAggregates } from './aggregates/ordered-sets.ts';
import { statistics } from './aggregates/statistics.ts';
import { arrayFunctions } from './arrays/arrays.ts';
import { constructors } from './arrays/constructors.ts';
import { arraySearching } from './arrays/searching.ts';
import { definitionFunctions } from './catalog/definitions.ts';
import { lookupFunctions } from './catalog/lookups.ts';
import { privilegeFunctions } from './catalog/privileges.ts';
import { sizeFunctions } from './catalog/sizes.ts';
import { choosing, enumFunctions } from './choosing.ts';
import { clockFunctions } from './datetime/clock.ts';
import { fieldFunctions } from './datetime/extract.ts';
import { makingFunctions } from './datetime/make.ts';
import { datetimeOperators } from './datetime/operators.ts';
import { spanFunctions } from './datetime/spans.ts';
import { truncatingFunctions } from './datetime/truncate.ts';
import type { Family } from './declaration.ts';
import { formatting } from './formatting/formatting.ts';
import { jsonBuilding } from './json/building.ts';
import { jsonChanging } from './json/changing.ts';
import { lakehouseJson } from './json/lakehouse/functions.ts';
import { jsonReading } from './json/reading.ts';
import { jsonRecords } from './json/records.ts';
import { jsonSearching } from './json/searching.ts';
import { lakehouseAggregates } from './lakehouse/aggregates.ts';
import { lakehouseContext } from './lakehouse/context.ts';
import { conversions } from './lakehouse/conversion.ts';
import { lakehouseDates } from './lakehouse/dates.ts';
import { lakehouseEncodings } from './lakehouse/encodings.ts';
import { lakehouseNumbers } from './lakehouse/numbers.ts';
import { lakehousePatterns } from './lakehouse/patterns.ts';
import { lakehouseStrings } from './lakehouse/strings.ts';
import { lakehouseTimes } from './lakehouse/times.ts';
import { generators } from './nested/generators.ts';
import { lambdaFunctions } from './nested/lambdas.ts';
import { listFunctions } from './nested/lists.ts';
import { mapFunctions } from './nested/maps.ts';
import { listSets } from './nested/sets.ts';
import { arithmetic } from './numbers/arithmetic.ts';
import { bitOperators } from './numbers/bits.ts';
import { powers } from './numbers/powers.ts';
import { roundingFunctions } from './numbers/rounding.ts';
import { trigonometry } from './numbers/trigonometry.ts';
import { likeOperators } from './patterns/like-operators.ts';
import { regexFunctions } from './patterns/regex-functions.ts';
import { textSearch } from './search/text.ts';
import { vectorFunctions } from './search/vectors.ts';
import { series } from './series.ts';
import { sleepFunctions } from './sleep.ts';
import { byteFunctions } from './strings/bytes.ts';
import { textFormatting } from './strings/formatting.ts';
import { stringFunctions } from './strings/strings.ts';
import { advisoryLockFunctions } from './system/advisory-locks.ts';
import { ingestionFunctions } from './system/ingestion.ts';
import { objectFunctions } from './system/objects.ts';
import { sequenceFunctions } from './system/sequences.ts';
import { sessionFunctions } from './system/session-info.ts';
import { tableFunctions } from './system/tables.ts';
import { uuidFunctions } from './uuids.ts';
import { windowFunctions } from './window-functions.ts';

/** Every built-in function, in the order of the manual. */
// biome-ignore format: one family a line
export const families: readonly Family[] = [
  arithmetic,
  roundingFunctions,
  powers,
  trigonometry,
  bitOperators,
  stringFunctions,
  textFormatting,
  byteFunctions,
  likeOperators,
  regexFunctions,
  datetimeOperators,
  clockFunctions,
  fieldFunctions,
  truncatingFunctions,
  makingFunctions,
  spanFunctions,
  formatting,
  jsonBuilding,
  jsonReading,
  jsonSearching,
  jsonChanging,
  jsonRecords,
  lakehouseJson,
  constructors,
  arrayFunctions,
  arraySearching,
  listFunctions,
  listSets,
  mapFunctions,
  lambdaFunctions,
  generators,
  vectorFunctions,
  textSearch,
  series,
  choosing,
  enumFunctions,
  uuidFunctions,
  generalAggregates,
  collectingAggregates,
  statistics,
  orderedSetAggregates,
  windowFunctions,
  lakehouseNumbers,
  lakehouseStrings,
  lakehousePatterns,
  lakehouseEncodings,
  lakehouseDates,
  lakehouseTimes,
  lakehouseAggregates,
  lakehouseContext,
  conversions,
  sleepFunctions,
  sessionFunctions,
  objectFunctions,
  lookupFunctions,
  definitionFunctions,
  privilegeFunctions,
  sizeFunctions,
  sequenceFunctions,
  tableFunctions,
  advisoryLockFunctions,
  ingestionFunctions,
];
