import type jsep from "jsep";
import { BRACKETS, compileTree, type Formula } from "./formula.ts";

type Tree = jsep.CoreExpression;

const number = (value: number): Tree => ({ type: "Literal", value, raw: String(value) });
const binary = (operator: string, left: jsep.Expression, right: jsep.Expression): Tree => ({
  type: "BinaryExpression",
  operator,
  left,
  right,
});

/** The name of the function that a tree calls, and its one argument. */
function callOf(tree: Tree): [string, Tree] | [] {
  if (tree.type !== "CallExpression" || tree.arguments.length !== 1) return [];
  return [(tree.callee as jsep.Identifier).name.toLowerCase(), tree.arguments[0] as Tree];
}

/** Trees whose sum is the given one. */
function termsOf(tree: Tree): Tree[] {
  const [name, argument] = callOf(tree);
  if (name === BRACKETS && argument) return termsOf(argument);
  if (tree.type !== "BinaryExpression" || !["+", "-"].includes(tree.operator)) return [tree];
  const rest = termsOf(tree.right as Tree).map((term) => binary(tree.operator, number(0), term));
  return [...termsOf(tree.left as Tree), ...rest];
}

/** Trees whose product is the given one. */
function factorsOf(tree: Tree): Tree[] {
  const [name, argument] = callOf(tree);
  if (name === BRACKETS && argument) return factorsOf(argument);
  if (name === "exp" && argument) return termsOf(argument).map((term) => ({ ...tree, arguments: [term] }) as Tree);
  if (tree.type === "UnaryExpression" && tree.operator === "-")
    return [number(-1), ...factorsOf(tree.argument as Tree)];
  if (tree.type === "ConditionalExpression" && (tree.alternate as Tree).value === 0) {
    const test = { ...tree, consequent: number(1) };
    // Each factor is evaluated only where the test holds, if it may be: the rest might be undefined elsewhere.
    const guard = (factor: Tree): Tree => (kindOf(factor) === kindOf(test) ? { ...tree, consequent: factor } : factor);
    return [test, ...factorsOf(tree.consequent as Tree).map(guard)];
  }
  if (tree.type !== "BinaryExpression" || !["*", "/"].includes(tree.operator)) return [tree];
  const rest = factorsOf(tree.right as Tree).map((factor) => binary(tree.operator, number(1), factor));
  return [...factorsOf(tree.left as Tree), ...rest];
}

function kindOf(tree: Tree): "shape" | "signal" | "mixed" {
  const { variables } = compileTree(tree);
  return !variables.has("t") ? "shape" : variables.size === 1 ? "signal" : "mixed";
}

/** A formula as the product of one in x, y and z and one in t, if it is written as such. */
export function separate({ tree, text }: Formula): Record<"shape" | "signal", Formula> | undefined {
  const factors = factorsOf(tree as Tree);
  if (factors.some((factor) => kindOf(factor) === "mixed")) return undefined;
  const productOf = (kind: string): Formula =>
    compileTree(
      factors.filter((factor) => kindOf(factor) === kind).reduce((all, factor) => binary("*", all, factor), number(1)),
      text,
    );
  return { shape: productOf("shape"), signal: productOf("signal") };
}
