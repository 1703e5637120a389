/** Only this much of a line is judged, which bounds the time that the patterns take. */
const JUDGED_LENGTH = 240;

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

/** Starts of lines that no sentence has. */
const MACHINE_MADE = anyOf(
  /^(?:#\s?(?:include\s*[<"]|(?:define|ifn?def|pragma) \w|endif\b)|#!\/|\/\/|\/\*|\*\/|<[?!]|<\/?[a-zA-Z][\w:-]*(?:\s+[\w:-]+\s?=|\s?\/?>$))/,
  /^(?:\[[^\]]{0,40}(?:\d\d:\d\d|\d%)[^\]]{0,30}\]|\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d|\d\d-\d\d \d\d:\d\d:\d\d|\d+>\S|\d+> {2}|#\d+\s+0x|[VDIWEF]\/\w+\s*[(:])/,
  /^(?:\[(?:ERROR|WARN(?:ING)?|INFO|DEBUG|FATAL|error|warn(?:ing)?|info|debug)\]|(?:ERROR|WARN(?:ING)?|INFO|DEBUG|FATAL):|(?:fatal )?error(?: \w+\d)?:|npm (?:ERR!|WARN|error))/,
  /^(?:at (?:\S+ )?\(?\S+:\d+|at [\w$.<>]+\.[\w$<>]+ ?\(|File "[^"]+", line \d|Traceback \(most|Exception in thread|Caused by: \w+\.|[\w.]*[a-z](?:Error|Exception)(?::|$))/,
  /^(?:g?make(?:\[\d+\])?: |CMake (?:Error|Warning) |collect2: |In file included from |Segmentation fault(?: \(core dumped\))?$|\$ [a-z./]|sudo [a-z]|-- [A-Z]\w+ (?:for|[A-Z]|compiler))/,
  /^\S+\.\w+(?::\d+|\(\d+(?:,\d+)?\) ?):|: (?:fatal )?(?:error|warning)(?: [A-Z]+\d+)? ?: |: undefined reference to /,
);
/** Code, unless the line also reads as a sentence. `;)` and `:}` are faces. */
const STATEMENT = anyOf(
  /[\w)\]"'*>+];\s*(?:\/[/*].*)?$(?<=[(=_.:<[].*|^(?:return|break|continue|using|import|int|float|bool|class|delete)\b.*)/,
  /(?:^|[\s)\w])\{$|^[{}]/,
  /^(?:(?:local|var|let|const|auto|int|float|bool|export) )?[\w$.:>[\]"'@*-]+ ?[-+*/|:]?= ?(?:[\w"'[{$-]\S*$|\S*\w[(.[_]\S|["'[{]|new )/,
  /^[\w$.:>-]*\w\((?:.*[),])?;?$/,
  /^(?:if|for|while|switch|else if|catch) ?\(.*(?:[)&|])$|^(?:else)?if .*[=<>(].* then$|^for .*[=(].* do$|^(?:if|elif|for|while) .*[=<>(_[].*:$/,
  /^(?:(?:local |async |static |virtual |public |private )*(?:function|def|void|fn|func|int|bool|float) [\w:.]+ ?\(|(?:class|struct) [A-Z]\w* ?(?::|\(|$)|from [\w.]+ import |(?:public|private|protected):$)/,
  /^"[\w-]+" ?: ?(?:["[{\d-]|true|false|null)|^<\/?[a-zA-Z].*>$|\b0x[\da-fA-F]{6}|^SELECT .* FROM /,
);
const SENTENCE = /(?:^|\s)(?:[\p{L}'’]+,? ){5}/u;
/** Lines that are code only in the company of code. */
const FRAGMENT = /^(?:\t| {2})|^\s*(?:(?:end|else|fi|done|do|try|pass|break|return\b.{0,40}|import \S+|[^\p{L}\p{Extended_Pictographic}:;]*|--.*|# .*|\* .*)\s*$)|\w(?:[_(]|::|->)\w| = |;$/u;

type Kind = 'code' | 'fragment' | 'prose';

function kindOf(whole: string, isAlone: boolean): Kind {
  const trimmed = whole.trim();
  const line = trimmed.length > JUDGED_LENGTH ? trimmed.slice(0, JUDGED_LENGTH / 2) + trimmed.slice(-JUDGED_LENGTH / 2) : trimmed;
  if (MACHINE_MADE.test(line)) return 'code';
  const isStatement = STATEMENT.test(line);
  if (!isStatement && (isAlone || !FRAGMENT.test(whole.slice(0, JUDGED_LENGTH)))) return 'prose';
  // The words of a string or a comment are not the line's own.
  if (SENTENCE.test(line.replace(/"[^"]*"|\/\/.*/g, '""'))) return 'prose';
  return isStatement ? 'code' : 'fragment';
}

/** Drops the lines of code, logs and stack traces that nothing marks as such. */
export function withoutCodeLines(lines: string[]): string[] {
  const kinds = lines.map((line) => kindOf(line, lines.length === 1));
  for (let at = 1; at < kinds.length; at++) if (kinds[at] === 'fragment' && kinds[at - 1] === 'code') kinds[at] = 'code';
  for (let at = kinds.length - 2; at >= 0; at--) if (kinds[at] === 'fragment' && kinds[at + 1] === 'code') kinds[at] = 'code';
  return lines.filter((_, at) => kinds[at] !== 'code');
}
