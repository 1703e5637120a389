import { LONGEST_ROW, tooLong, type Place, type Splitter } from './row.js';

/** A member of an array. `list` is the dotted path to that array, and empty at the top. */
export interface Member extends Place {
  list: string;
}

/** A string ends with its line at the latest, so that a lost quote costs one member and not the rest of the file. */
const TOKEN = /"[^"\\\r\n]*(?:\\.?[^"\\\r\n]*)*"?|[{}[\],:]|\r{0,2}\n|\r|\/\/.*|[^\s"{}[\],:]+/g;

class JsonCutter {
  private readonly tokens = new RegExp(TOKEN);
  /** The brackets that are open, each with the key under which it stands. */
  private readonly open: { bracket: string; key?: string }[] = [];
  private member?: { start: number; line: number; depth: number };
  private members: Member[] = [];
  private text = '';
  private at = 0;
  private line = 1;
  private previous = '';
  private key = '';

  constructor(private readonly entersObjects: boolean) {}

  push(piece: string, isLast: boolean): Member[] {
    const { tokens } = this;
    const dropped = this.member?.start ?? this.at;
    this.text = this.text.slice(dropped) + piece;
    this.at -= dropped;
    if (this.member) this.member.start = 0;
    this.members = [];
    tokens.lastIndex = this.at;
    for (let match = tokens.exec(this.text); match && (isLast || tokens.lastIndex < this.text.length - 1); match = tokens.exec(this.text)) {
      this.take(match[0], match.index);
      this.at = tokens.lastIndex;
    }
    const line = this.member?.line ?? this.line;
    if (this.text.length - (this.member?.start ?? this.at) > LONGEST_ROW) throw tooLong(line);
    if (isLast && this.open.length) throw new Error(`its JSON is cut short, or lacks a closing bracket, from line ${line} on`);
    return this.members;
  }

  private take(token: string, index: number): void {
    const first = token.charAt(0);
    if (first === '\n' || first === '\r') return void this.line++;
    if (token.startsWith('//')) return;
    const inside = this.open.at(-1)?.bracket;
    // An object where a key should be: the member before it was never closed.
    if (this.member && token === '{' && inside === '{' && this.previous !== ':') this.finish(index);
    else if (this.open.length === this.member?.depth && /[,\]{]/.test(first)) this.finish(index);
    if (!this.member && this.startsMember(token)) this.member = { start: index, line: this.line, depth: this.open.length };

    if (token === ':') this.key = this.previous.slice(1, -1);
    else if (token === '{' || token === '[') this.open.push({ bracket: token, key: this.previous === ':' ? this.key : undefined });
    else if (token === '}' || token === ']') this.close(token, index);
    this.previous = token;
  }

  private startsMember(token: string): boolean {
    if (this.open.length === 0) return token === '{' && !this.entersObjects;
    return this.open.at(-1)?.bracket === '[' && token !== ',' && token !== ']';
  }

  private close(bracket: string, index: number): void {
    if (this.open.at(-1)?.bracket !== (bracket === '}' ? '{' : '[')) return;
    this.open.pop();
    if (this.open.length === this.member?.depth) this.finish(index + 1);
  }

  private finish(end: number): void {
    if (!this.member) return;
    const { start, line, depth } = this.member;
    this.open.length = depth;
    this.members.push({ line, raw: this.text.slice(start, end).trimEnd(), list: this.open.flatMap(({ key }) => key ?? []).join('.') });
    this.member = undefined;
  }
}

/** Cuts JSON of any size into the members of its outermost arrays. Unless it `entersObjects`, an object at the top is a member itself. */
export function jsonCutter({ entersObjects }: { entersObjects: boolean }): Splitter<Member> {
  const cutter = new JsonCutter(entersObjects);
  return (piece, isLast) => cutter.push(piece, isLast);
}
