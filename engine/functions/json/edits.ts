/** Changes to `jsonb` values. Each parses its own tree, and so is free to change it in place. */
import { SqlError } from '../../../core/errors.ts';
import { parseJson } from '../../../core/json/parse.ts';
import { isContainer, type Json, type JsonObject, printJsonb } from '../../../core/json/tree.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { SqlArray } from '../../../core/values.ts';
import { subscriptError } from '../arrays/shape.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { asIndex } from './paths.ts';

function containerOf(json: string, refusal: string): Json[] | JsonObject {
  const tree = parseJson(json);
  if (!isContainer(tree)) throw invalidParameter(refusal);
  return tree;
}

function isEmpty(json: string): boolean {
  return json === '[]' || json === '{}';
}

function stepsOf({ dimensions, elements }: SqlArray<string>): readonly (string | null)[] {
  if (dimensions.length > 1) throw subscriptError('wrong number of array subscripts');
  return elements;
}

export function concatenate(leftText: string, rightText: string): string {
  checkTextLength(leftText.length + rightText.length);
  const left = parseJson(leftText);
  const right = parseJson(rightText);
  return printJsonb(left instanceof Map && right instanceof Map ? new Map([...left, ...right]) : [left, right].flat());
}

export function deleteKeys(json: string, keys: SqlArray<string>): string {
  const unwanted = new Set(stepsOf(keys));
  const tree = containerOf(json, 'cannot delete from scalar');
  if (tree instanceof Map) return printJsonb(new Map([...tree].filter(([key]) => !unwanted.has(key))));
  return printJsonb(tree.filter((element) => typeof element !== 'string' || !unwanted.has(element)));
}

export function deleteElement(json: string, index: number): string {
  const tree = containerOf(json, 'cannot delete from scalar');
  if (tree instanceof Map) throw invalidParameter('cannot delete from object using integer index');
  if (tree.at(index) !== undefined) tree.splice(index, 1);
  return printJsonb(tree);
}

/** What happens at the end of a path. The index counts from the start, and may be outside the array. */
interface Edit {
  inObject(object: JsonObject, key: string): void;
  inArray(array: Json[], index: number): void;
}

/** Nothing changes when a step before the last leads nowhere. */
function editAt(root: Json[] | JsonObject, path: SqlArray<string>, edit: Edit): string {
  const steps = stepsOf(path);
  let node: Json | undefined = root;
  for (const [level, step] of steps.entries()) {
    if (node === undefined) break;
    const place = `path element at position ${level + 1}`;
    if (step === null) throw new SqlError(SqlState.NullValueNotAllowed, `${place} is null`);
    const isLast = level === steps.length - 1;
    if (node instanceof Map) {
      if (isLast) edit.inObject(node, step);
      node = node.get(step);
    } else if (Array.isArray(node)) {
      const index = asIndex(step);
      if (index === undefined)
        throw new SqlError(SqlState.InvalidTextRepresentation, `${place} is not an integer: "${step}"`);
      if (isLast) edit.inArray(node, index < 0 ? index + node.length : index);
      node = node.at(index);
    } else node = undefined;
  }
  return printJsonb(root);
}

export function deletePath(json: string, path: SqlArray<string>): string {
  if (isEmpty(json)) return json;
  return editAt(containerOf(json, 'cannot delete path in scalar'), path, {
    inObject: (object, key) => object.delete(key),
    inArray: (array, index) => index >= 0 && array.splice(index, 1),
  });
}

export function setPath(json: string, path: SqlArray<string>, value: string, create: boolean): string {
  if (!create && isEmpty(json)) return json;
  checkTextLength(json.length + value.length);
  return editAt(containerOf(json, 'cannot set path in scalar'), path, {
    inObject(object, key) {
      if (create || object.has(key)) object.set(key, parseJson(value));
    },
    inArray(array, index) {
      if (index >= 0 && index < array.length) array[index] = parseJson(value);
      else if (create) array.splice(Math.max(index, 0), 0, parseJson(value));
    },
  });
}

export function insertAtPath(json: string, path: SqlArray<string>, value: string, after: boolean): string {
  checkTextLength(json.length + value.length);
  return editAt(containerOf(json, 'cannot set path in scalar'), path, {
    inObject(object, key) {
      if (object.has(key))
        throw invalidParameter('cannot replace existing key', 'Try using the function jsonb_set to replace key value.');
      object.set(key, parseJson(value));
    },
    inArray: (array, index) => array.splice(Math.max(index + Number(after), 0), 0, parseJson(value)),
  });
}
