/** DynamoDB's conditions and assignments, on plain items. Every name and value must be a placeholder, as in `Table`. */
import { isDeepStrictEqual } from 'node:util';

/** DynamoDB orders strings by their UTF-8 bytes. */
export const compare = (a, b) => (typeof a === 'string' ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : a - b);

export const invalid = (message) => Object.assign(new Error(message), { name: 'ValidationException' });

const ordered = (holds) => (a, b) => typeof a === typeof b && a !== undefined && holds(compare(a, b));
const COMPARISONS = {
  '=': (a, b) => a !== undefined && isDeepStrictEqual(a, b),
  '<>': (a, b) => !isDeepStrictEqual(a, b),
  '<': ordered((sign) => sign < 0),
  '<=': ordered((sign) => sign <= 0),
  '>': ordered((sign) => sign > 0),
  '>=': ordered((sign) => sign >= 0),
};
const FUNCTIONS = {
  attribute_exists: (value) => value !== undefined,
  attribute_not_exists: (value) => value === undefined,
  begins_with: (value, start) => typeof value === 'string' && value.startsWith(start),
  if_not_exists: (value, otherwise) => (value === undefined ? otherwise : value),
  list_append: (a, b) => [...a, ...b],
};

/** Each method reads one part of the grammar, and returns it as a function of an item. */
class Parser {
  constructor(text, names, values) {
    Object.assign(this, { text, names, values, tokens: text.match(/[#:]?\w+|<>|[<>]=?|\S/g) });
  }

  takes(token) {
    return this.tokens[0] === token && Boolean(this.tokens.shift());
  }

  needs(token) {
    if (this.tokens.shift() !== token) throw this.unread();
  }

  unread() {
    return invalid(`The table in memory cannot read "${this.text}".`);
  }

  separatedBy(separator, read) {
    const parts = [read()];
    while (this.takes(separator)) parts.push(read());
    return parts;
  }

  path() {
    return this.separatedBy('.', () => {
      const name = this.names[this.tokens.shift()];
      if (name === undefined) throw this.unread();
      return name;
    });
  }

  operand() {
    if (this.tokens[0] in this.values) {
      const value = this.values[this.tokens.shift()];
      return () => value;
    }
    if (this.tokens[0] in FUNCTIONS) {
      const apply = FUNCTIONS[this.tokens.shift()];
      this.needs('(');
      const operands = this.separatedBy(',', () => this.operand());
      this.needs(')');
      return (item) => apply(...operands.map((operand) => operand(item)));
    }
    const path = this.path();
    return (item) => path.reduce((value, name) => value?.[name], item);
  }

  comparison() {
    if (this.takes('(')) {
      const inner = this.condition();
      this.needs(')');
      return inner;
    }
    const left = this.operand();
    if (this.takes('BETWEEN')) {
      const [low, , high] = [this.operand(), this.needs('AND'), this.operand()];
      if (compare(low(), high()) > 0) throw invalid('The bounds of BETWEEN are in the wrong order.');
      return (item) => COMPARISONS['>='](left(item), low()) && COMPARISONS['<='](left(item), high());
    }
    if (!(this.tokens[0] in COMPARISONS)) return left;
    const [holds, right] = [COMPARISONS[this.tokens.shift()], this.operand()];
    return (item) => holds(left(item), right(item));
  }

  condition() {
    const alternatives = this.separatedBy('OR', () => this.separatedBy('AND', () => this.comparison()));
    return (item) => alternatives.some((parts) => parts.every((holds) => holds(item)));
  }

  assignment() {
    const [path, , first] = [this.path(), this.needs('='), this.operand()];
    const sign = this.takes('+') - this.takes('-');
    const second = sign !== 0 && this.operand();
    return (before, after) => {
      const parent = path.slice(0, -1).reduce((value, name) => value?.[name], after);
      const value = second ? first(before) + sign * second(before) : first(before);
      if (!parent || value === undefined) throw invalid(`"${this.text}" names an attribute that the item lacks.`);
      parent[path.at(-1)] = value;
    };
  }
}

export function conditionOf(text, names, values) {
  const parser = new Parser(text, names, values);
  const holds = parser.condition();
  parser.needs(undefined);
  return holds;
}

export function updated(item, text, names, values) {
  const parser = new Parser(text, names, values);
  parser.needs('SET');
  const after = structuredClone(item);
  for (const assign of parser.separatedBy(',', () => parser.assignment())) assign(item, after);
  parser.needs(undefined);
  return after;
}
