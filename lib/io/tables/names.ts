// The usual names of columns. They settle what the shape of the data leaves open.

/** The words of a name, in lower case. Neo4j adds a type to a name, and CloudCompare two slashes. */
export function wordsIn(name = ""): string {
  return name
    .replace(/(?<=.):(int|long|short|float|double|string)$|(?<=_ID)\(.*\)$/, "")
    .replace(/(?<=[a-z])(?=[A-Z\d])/g, " ")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

const SOURCE = /\b(source|src|from|start|head|origin|sender|(?<=^(node|vertex|id) ?)[1a])(?=\b|node|vertex|id|name)/;
const TARGET =
  /\b(target|dst|destination|dest|to|end|tail|recipient|receiver|(?<=^(node|vertex|id) ?)[2b])(?=\b|node|vertex|id|name)/;
/** Numbers that say when or of what kind. */
export const TIME_OR_KIND =
  /(^| )(time(stamp)?|date(time)?|year|month|week|day|hour|valid (from|to)|ts|at|since|type|kind|class|category|interaction|relation|predicate|layer|sign)$/;
/** Words within a name that make it one of a strength. A length is none: a long edge need be no strong tie. */
export const STRENGTH =
  /\b(weights?|score|count|strength|rating|similarity|freq(uency)?|amount|flow|volume|traffic)\b|^n$/;

/** What pandas, R and spreadsheets call the numbers of the rows. */
export const ROW_NUMBER = /^(index|row|level_0|unnamed.*|\.\.\.\d|)$/i;
export const POINT_ID =
  /^((point|node|vertex|cell)[ _]?)?(id|index|name|label|tag)$|^(unnamed.*|row|point|node|vertex)?$/i;
export const POINT_WEIGHT = /^(w|weights?|mass|load|cost|gewicht|poids|peso)[ _]?\d*$/i;
export const AXIS =
  /^(\/\/ ?)?((coord(inate)?|pos(ition)?)s?[ _.:]?)?([xyz]|x_?\d+|lat(itude)?|lon(g|gitude)?|lng)([ _]?(coord(inate)?|[([].*[)\]]))?$|^points[:_]\d$/i;

/** A point as GIS programs and databases write it, in Well-Known Text. */
export const WKT_POINT = /^(?:SRID=\d+;)?POINT ?Z? ?\( ?(\S+) (\S+?)(?: (\S+?))? ?\)$/i;

const DIRECTIONS = Object.entries({
  x: /\b(x|easting)\b/,
  y: /\b(y|northing)\b/,
  z: /\bz\b/,
  latitude: /\b(lat|latitude?|latitudine|breite|breitengrad)\b/,
  longitude: /\b(lon|long|lng|longitude?|longitudine|länge|längengrad)\b/,
});

/** The direction that a word of a name stands for, as in `stop_lat`, `centroidX` or `X (m)`. Otherwise "". */
export function directionOf(name = ""): string {
  const words = wordsIn(AXIS.test(name) ? name.replace(/(coord(inate)?|pos(ition)?)s?/gi, " ") : name);
  return DIRECTIONS.find(([, form]) => form.test(words))?.[0] ?? "";
}

/** Whether the numbers under a name may say how much, and not which, when or where. */
export function mayBeAmount(name: string): boolean {
  const words = wordsIn(name);
  const isId = /(^| )(s?u?id|osmid|key|label|code|zip|port|colou?r|[rgbt])$/.test(words) || ROW_NUMBER.test(name);
  return !isId && !TIME_OR_KIND.test(words) && (words === "x" || !directionOf(name));
}

/** The first two columns whose names are those of a source and a target, and otherwise alike: `from_stop` and `to_stop`. */
export function namedEnds(names: readonly string[] = []): [number, number] | undefined {
  const stemsBy = (form: RegExp): (string | undefined)[] =>
    names.map(wordsIn).map((words) => {
      if (!form.test(words) || TIME_OR_KIND.test(words) || STRENGTH.test(words) || directionOf(words)) return undefined;
      return words.replace(form, "").replace(/ |node|vertex|id|name/g, "");
    });
  const [sources, targets] = [stemsBy(SOURCE), stemsBy(TARGET)];
  const stems = sources.filter((stem, c) => stem !== undefined && ![-1, c].includes(targets.indexOf(stem)));
  const stem = stems.includes("") ? "" : stems[0];
  return stem === undefined ? undefined : [sources.indexOf(stem), targets.indexOf(stem)];
}

export function namesAxes(names: readonly string[] = []): boolean {
  return names.filter((name) => AXIS.test(name) || directionOf(name).length > 1).length >= 2;
}

/** What two names share that differ only in a last 1 and 2 or a and b, such as `protein1` and `protein2`. */
export function stemOf(first = "", second = ""): string | undefined {
  return /^(.+)(?:0\n\1[1]|1\n\1[2]|a\n\1b)$/i.exec(`${first}\n${second}`)?.[1];
}
