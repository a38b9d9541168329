/** The Lakehouse dialect converts arguments where PostgreSQL would find no function. */
import { isNumber } from '../../../core/types/ruled-casts.ts';
import { arrayOf, FLOAT8, isInteger, partsOf, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import { isPreferred, typeCategory } from '../../../core/types/type-info.ts';
import type { Dialect } from '../../dialect.ts';
import type { Param } from '../../functions/define.ts';
import { isLakehouseOverload, type RegisteredOverload } from '../../functions/registry.ts';
import { coercesImplicitly, isString, sameKind } from '../typing/kinds.ts';
import { isUnknown, type Operand, typesOf } from '../typing/operand.ts';
import { type Candidate, type Choice, chooseOverload, withArity } from '../typing/overloads.ts';
import { solveVariables } from '../typing/polymorphism.ts';
import { castBy, castRules, literalText } from './casts.ts';
import { converted, outranksStrings } from './conversions.ts';

type Groups = readonly (readonly RegisteredOverload[])[];

/** These compute in doubles, whatever numbers they are given. */
const ON_DOUBLES = new Set(
  'pow power sqrt exp sign stddev stddev_samp stddev_pop variance var_samp var_pop'.split(' '),
);

/** What the dialect does to the arguments of some functions before an overload is chosen. */
export function preparedArguments(name: string, operands: readonly Operand[], dialect: Dialect): readonly Operand[] {
  if (dialect.name !== 'lakehouse') return operands;
  const all = (type: (operand: Operand) => SqlType) =>
    operands.map((operand) => converted(operand, type(operand), dialect));
  const kinds = new Set(typesOf(operands).map(({ kind }) => kind));
  if (ON_DOUBLES.has(name) && typesOf(operands).every(isNumber)) return all(() => FLOAT8);
  if (name === 'concat_ws')
    return all(({ expr }) =>
      expr.type.kind === 'array' && partsOf(expr.type.element).length === 0 ? arrayOf(TEXT) : TEXT,
    );
  const joinsBytes =
    kinds.has('bytea') && operands.every((operand) => operand.expr.type.kind === 'bytea' || isUnknown(operand));
  return name === 'concat' && !kinds.has('array') && !joinsBytes ? all(() => TEXT) : operands;
}

/** `groups` are in the order in which the dialect tries them. */
export function chooseIn(dialect: Dialect, groups: Groups, args: readonly SqlType[]): Choice {
  const choices = groups.map((overloads) => chooseOverload(overloads, args)).filter((choice) => choice !== 'none');
  // A quoted literal is a string if it can be, as in `substring('abc' FROM 'b')`.
  const readsStrings = (choice: Choice) =>
    typeof choice === 'object' &&
    choice.params.every((param, at) => args[at].kind !== 'unknown' || (typeof param !== 'string' && isString(param)));
  const choice = (dialect.name === 'lakehouse' ? choices.find(readsStrings) : undefined) ?? choices.at(0) ?? 'none';
  const isLoose = dialect.name === 'lakehouse' || groups.at(0)?.length === 0;
  return typeof choice === 'string' && isLoose ? (looseChoice(groups.flat(), args) ?? choice) : choice;
}

/** The first of those that fit best. */
function looseChoice(overloads: readonly RegisteredOverload[], args: readonly SqlType[]): Candidate | undefined {
  const scored = withArity(overloads, args.length)
    .filter(({ params }) => solveVariables(params, args) !== null)
    .map((candidate) => ({
      candidate,
      score: candidate.params.reduce((sum, param, at) => sum + fit(param, args[at]), 0),
    }));
  return scored.filter(({ score }) => score >= 0).sort((a, b) => b.score - a.score)[0]?.candidate;
}

function fit(param: Param, arg: SqlType): number {
  if (typeof param === 'string' || sameKind(param, arg)) return 6;
  const preference = Number(isPreferred(param));
  if (coercesImplicitly(arg, param)) return 4 + preference;
  const narrows = (isInteger(arg) && isInteger(param)) || (arg.kind === 'timestamptz' && param.kind === 'timestamp');
  if (narrows) return 2;
  const converts = isString(arg) ? outranksStrings(param) : param.kind === 'text' && outranksStrings(arg);
  return converts ? preference : Number.NEGATIVE_INFINITY;
}

/** Makes the conversions that PostgreSQL's rules would not. A Lakehouse function reads quoted times in its own way. */
export function argumentsFor({ id, params }: Candidate, operands: readonly Operand[], dialect: Dialect): Operand[] {
  const rules = { ...castRules(dialect), lakehouse: true };
  return operands.map((operand, index) => {
    const param = params[index];
    if (typeof param === 'string' || param.kind === 'record') return operand;
    const isQuotedTime = literalText(operand) !== null && typeCategory(param) === 'D' && isLakehouseOverload(id);
    if (!isQuotedTime && coercesImplicitly(operand.expr.type, param)) return operand;
    return { expr: castBy(rules, operand, param), position: operand.position };
  });
}
