import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import jsep from "jsep";

/** A formula of a problem file, ready to evaluate. It reaches nothing but the mathematics listed here. */
export interface Formula {
  (x: number, y: number, z: number, t: number): number;
  readonly text: string;
  /** Which of x, y, z and t it uses. */
  readonly variables: ReadonlySet<string>;
  readonly tree: jsep.Expression;
}

type Evaluate = (x: number, y: number, z: number, t: number) => number;

/** The most characters, and the most brackets inside one another, that a formula may have. */
export const formulaLimits = { length: 100_000, nesting: 100 } as const;

const VARIABLES = new Map<string, Evaluate>([
  ["x", (x) => x],
  ["y", (_x, y) => y],
  ["z", (_x, _y, z) => z],
  ["t", (_x, _y, _z, t) => t],
  // No formula has both, so the field of a nonlinearity takes the place of the time.
  ["u", (_x, _y, _z, u) => u],
]);

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);

const FROM_MATH =
  "sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 sqrt cbrt abs sign floor ceil round pow min max hypot";

const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...FROM_MATH.split(" ").map((name) => [name, Math[name as "max"]] as const),
  ["ln", Math.log],
  ["sech", (value) => 1 / Math.cosh(value)],
  ["sinc", (value) => (value === 0 ? 1 : Math.sin(value) / value)],
  ["step", (value) => (value >= 0 ? 1 : value < 0 ? 0 : Number.NaN)],
  ["mod", (value, period) => value - period * Math.floor(value / period)],
]);

/** These take two values or more. */
const OF_MANY = ["min", "max", "hypot"];

/** A test is 1 or 0. One of NaN stays NaN, so that a broken formula cannot hide in a branch. */
const test =
  (holds: (a: number, b: number) => boolean) =>
  (left: Evaluate, right: Evaluate): Evaluate =>
  (x, y, z, t) => {
    const a = left(x, y, z, t);
    const b = right(x, y, z, t);
    return Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(holds(a, b));
  };

const COMPARISONS = new Map([
  ["<", test((a, b) => a < b)],
  ["<=", test((a, b) => a <= b)],
  [">", test((a, b) => a > b)],
  [">=", test((a, b) => a >= b)],
  ["==", test((a, b) => a === b)],
  ["!=", test((a, b) => a !== b)],
]);

const choose =
  (condition: Evaluate, ifSo: Evaluate, ifNot: Evaluate): Evaluate =>
  (x, y, z, t) => {
    const value = condition(x, y, z, t);
    return value ? ifSo(x, y, z, t) : value === 0 ? ifNot(x, y, z, t) : Number.NaN;
  };

const truth = (value: Evaluate): Evaluate =>
  choose(
    value,
    () => 1,
    () => 0,
  );

const OPERATORS = new Map<string, (left: Evaluate, right: Evaluate) => Evaluate>([
  ["+", (a, b) => (x, y, z, t) => a(x, y, z, t) + b(x, y, z, t)],
  ["-", (a, b) => (x, y, z, t) => a(x, y, z, t) - b(x, y, z, t)],
  ["*", (a, b) => (x, y, z, t) => a(x, y, z, t) * b(x, y, z, t)],
  ["/", (a, b) => (x, y, z, t) => a(x, y, z, t) / b(x, y, z, t)],
  ["**", (a, b) => (x, y, z, t) => a(x, y, z, t) ** b(x, y, z, t)],
  ["&&", (a, b) => choose(a, truth(b), () => 0)],
  ["||", (a, b) => choose(a, () => 1, truth(b))],
  ...COMPARISONS,
]);

const square =
  (a: Evaluate): Evaluate =>
  (x, y, z, t) => {
    const base = a(x, y, z, t);
    return base * base;
  };

/** The same with a number on the right, which then costs no call. */
const WITH_NUMBER = new Map<string, (left: Evaluate, right: number) => Evaluate>([
  ["+", (a, b) => (x, y, z, t) => a(x, y, z, t) + b],
  ["-", (a, b) => (x, y, z, t) => a(x, y, z, t) - b],
  ["*", (a, b) => (x, y, z, t) => a(x, y, z, t) * b],
  ["/", (a, b) => (x, y, z, t) => a(x, y, z, t) / b],
  ["**", (a, b) => (b === 2 ? square(a) : (x, y, z, t) => a(x, y, z, t) ** b)],
]);

/** The parser forgets brackets, which −x^2 needs, so they are passed to it as calls of this name. */
export const BRACKETS = "$";

/** Turns a syntax tree into nested closures. */
class Compiler {
  readonly variables = new Set<string>();
  readonly #allowed: readonly string[];
  readonly #refuse: (reason: string) => never;

  constructor(allowed: readonly string[], refuse: (reason: string) => never) {
    this.#allowed = allowed;
    this.#refuse = refuse;
  }

  compile(tree: jsep.Expression): Evaluate {
    const node = tree as jsep.CoreExpression;
    switch (node.type) {
      case "Literal": {
        const { value } = node;
        return typeof value === "number" ? () => value : this.#refuse(`${node.raw} is not a number.`);
      }
      case "Identifier":
        return this.#name(node.name.toLowerCase());
      case "UnaryExpression":
        return this.#unary(node.operator, this.compile(node.argument));
      case "BinaryExpression":
        return this.#binary(node);
      case "ConditionalExpression":
        return choose(this.compile(node.test), this.compile(node.consequent), this.compile(node.alternate));
      case "CallExpression":
        return this.#call(node);
      case "Compound":
        return this.#refuse("It must be one expression. Write products with *, and decimals with a point.");
      default:
        return this.#refuse("It may hold only numbers, variables, operators and functions.");
    }
  }

  #name(name: string): Evaluate {
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return () => constant;
    if (!this.#allowed.includes(name)) {
      this.#refuse(`There is no variable "${name}" here. ${suggestName(name, [...this.#allowed, "pi", "e"])}`);
    }
    this.variables.add(name);
    return VARIABLES.get(name) as Evaluate;
  }

  #unary(operator: string, value: Evaluate): Evaluate {
    if (operator === "+") return value;
    if (operator === "-") return (x, y, z, t) => -value(x, y, z, t);
    return operator === "!"
      ? choose(
          value,
          () => 0,
          () => 1,
        )
      : this.#refuse(`There is no operator ${operator}.`);
  }

  #binary(node: jsep.BinaryExpression): Evaluate {
    const left = node.left as jsep.CoreExpression;
    if (node.operator === "**" && left.type === "UnaryExpression") {
      return this.#unary(left.operator, this.#binary({ ...node, left: left.argument }));
    }
    if (COMPARISONS.has(node.operator) && left.type === "BinaryExpression" && COMPARISONS.has(left.operator)) {
      this.#refuse("Comparisons do not chain: write a < x && x < b.");
    }
    const combine = OPERATORS.get(node.operator) ?? this.#refuse(`There is no operator ${node.operator}.`);
    const { type, value } = node.right;
    const withNumber = type === "Literal" && typeof value === "number" && WITH_NUMBER.get(node.operator);
    return withNumber ? withNumber(this.compile(left), value) : combine(this.compile(left), this.compile(node.right));
  }

  #call({ callee, arguments: given }: jsep.CallExpression): Evaluate {
    if (callee.type !== "Identifier") this.#refuse("Write products with *.");
    const name = (callee as jsep.Identifier).name.toLowerCase();
    const values = given.map((argument) => this.compile(argument));
    const [first, second] = values;
    if (name === BRACKETS) return values.length === 1 ? first : this.#refuse("Brackets must hold one expression.");
    const apply =
      FUNCTIONS.get(name) ?? this.#refuse(`There is no function "${name}". ${suggestName(name, FUNCTIONS.keys())}`);
    if (values.length !== apply.length && !(OF_MANY.includes(name) && values.length > 2)) {
      this.#refuse(`${name} takes ${apply.length} ${apply.length === 1 ? "value" : "values"}, not ${values.length}.`);
    }
    if (values.length === 1) return (x, y, z, t) => apply(first(x, y, z, t));
    if (values.length === 2) return (x, y, z, t) => apply(first(x, y, z, t), second(x, y, z, t));
    return (x, y, z, t) => apply(...values.map((value) => value(x, y, z, t)));
  }
}

function formulaOf(compiler: Compiler, tree: jsep.Expression, text: string): Formula {
  const evaluate = compiler.compile(tree);
  // A bare variable is a function that all formulas share, so it is wrapped before it is labelled.
  const own: Evaluate = (x, y, z, t) => evaluate(x, y, z, t);
  return Object.assign(own, { text, tree, variables: compiler.variables });
}

/** A formula from parts of the tree of one that has been read. */
export function compileTree(tree: jsep.Expression, text = ""): Formula {
  const refuse = (reason: string): never => {
    throw new InputError("bad-formula", reason);
  };
  return formulaOf(new Compiler([...VARIABLES.keys()], refuse), tree, text);
}

function nestingOf(text: string): number {
  let depth = 0;
  let deepest = 0;
  for (const character of text) {
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

/** Parses a formula in the `allowed` variables. Nothing in it is ever run as code. */
export function parseFormula(source: string | number, allowed: readonly string[] = ["x", "y", "z", "t"]): Formula {
  const text = String(source);
  const refuse = (reason: string): never => {
    const shown = text.length > 80 ? `${text.slice(0, 77)}…` : text;
    throw new InputError("bad-formula", `The formula "${shown}" cannot be read. ${reason}`);
  };
  if (text.length > formulaLimits.length) refuse(`It has over ${formulaLimits.length} characters.`);
  if (nestingOf(text) > formulaLimits.nesting) refuse(`Its brackets nest over ${formulaLimits.nesting} deep.`);
  if (text.includes(BRACKETS)) refuse(`Unexpected "${BRACKETS}".`);
  if (/[\d.]\s*(°|deg\b)/i.test(text))
    refuse("Leave the unit out: angles are degrees, but radians inside sin and cos.");
  if (/[\d.][\s*]*[ij]\b/.test(text)) refuse("Write a complex number as [re, im].");
  const rewritten = text
    .replaceAll("−", "-")
    .replaceAll("^", "**")
    .replace(/\s+/g, " ")
    .replace(/(?<![\w)] ?)\(/g, `${BRACKETS}(`);
  const compiler = new Compiler(allowed, refuse);
  try {
    const tree = jsep(rewritten);
    return formulaOf(compiler, tree, text);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) return refuse("It nests too deeply.");
    const description = (error as { description?: string }).description ?? String(error);
    return refuse(description.startsWith("Variable names") ? "Write products with *, as in 2*x." : `${description}.`);
  }
}
