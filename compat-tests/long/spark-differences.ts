interface Difference {
  readonly rule: string;
  /** The SQLSTATE that these cases fail with. Without one, they give another value. */
  readonly error?: string;
  /** Lines of `cases.jsonl`, from 1. */
  readonly lines: readonly number[];
}

const NO_FOLDS = 'there is no aggregate, reduce or map_zip_with, so their arrow is no lambda';
const STRUCT_NAMES = 'struct() names its fields col1, col2 and so on, and takes no AS';
const JSON_OF_POSTGRES = "json_array_length and json_object_keys are PostgreSQL's alone";

/** The cases in which Lakewire does not give Spark's result, by the rule of the dialect that says so. */
export const DIFFERENCES: readonly Difference[] = [
  {
    rule: 'from_json, to_json and schema_of_json take no options',
    error: '42883',
    lines: [2, 10, 25, 26, 27, 30, 31, 216, 220],
  },
  { rule: 'the key of a map is of a primitive type', error: '42804', lines: [4, 219] },
  { rule: 'schema_of_json writes type names in lower case, with no spaces', lines: [14, 217] },
  {
    rule: 'in from_json, a value of the wrong kind makes only its own field, element or map value NULL',
    lines: [17, 20, 23],
  },
  { rule: JSON_OF_POSTGRES, error: '22P02', lines: [33, 37, 210] },
  { rule: JSON_OF_POSTGRES, lines: [36, 38, 39, 213, 214] },
  { rule: "array_append is PostgreSQL's, which takes a NULL array for an empty one", lines: [222] },
  {
    rule: 'the dialect has no get, array_insert, format_number or levenshtein, and writes OUTER after LATERAL VIEW',
    error: '42883',
    lines: [55, 56, 57, 58, 59, 60, 61, 62, 228, 229, 309, 311, 313, 362, 370],
  },
  { rule: STRUCT_NAMES, error: '42601', lines: [86, 88, 89, 92] },
  { rule: STRUCT_NAMES, error: '42703', lines: [90, 91] },
  { rule: STRUCT_NAMES, lines: [87] },
  { rule: "a row in parentheses is PostgreSQL's, with the fields f1, f2 and so on", lines: [307] },
  { rule: 'the second argument of transform is a lambda', error: '42601', lines: [97] },
  { rule: NO_FOLDS, error: '42703', lines: [102, 104, 105, 106, 108, 109, 123, 277, 278, 295, 296, 297, 298] },
  { rule: NO_FOLDS, error: '42601', lines: [103, 107] },
  { rule: 'array_sort takes no comparator', error: '42601', lines: [280, 281] },
  { rule: 'ALL is a reserved word, as in PostgreSQL', error: '42601', lines: [121, 122] },
  { rule: 'date_trunc takes the units of dateadd, and DD is not one', error: '22023', lines: [322] },
];
