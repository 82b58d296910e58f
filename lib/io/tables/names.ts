// The usual names of columns. They settle what the shape of the data leaves open.

const end = (words: string, place: string): RegExp =>
  new RegExp(`^:?(${words}|(node|vertex|id)[ _]?(${place}))([ _]?(node|vertex))?([ _]?(id|name))?$`, "i");

export const SOURCE = end("source|src|from|start|head|origin", "1|a");
export const TARGET = end("target|dst|dest|destination|to|end|tail", "2|b");
/** Numbers that say when or of what kind, and not how much. */
export const NO_AMOUNT = /(^|[ _.])(time(stamp)?|date|year|ts|id|key|type|kind|class|label|layer|sign)$/i;

/** What pandas, R and spreadsheets call the numbers of the rows. */
export const ROW_NUMBER = /^(index|row|level_0|unnamed.*|\.\.\.\d|)$/i;
export const POINT_ID =
  /^((point|node|vertex|cell)[ _]?)?(id|index|name|label|tag)$|^(unnamed.*|row|point|node|vertex)?$/i;
export const POINT_WEIGHT = /^(w|weights?|mass|load|cost|gewicht|poids|peso)[ _]?\d*$/i;
export const AXIS =
  /^((coord(inate)?|pos(ition)?)s?[ _.:]?)?([xyz]|x_?\d+|lat(itude)?|lon(g|gitude)?|lng)([ _]?(coord(inate)?|[([].*[)\]]))?$|^points:\d$/i;

const DIRECTIONS = {
  x: /^(x|easting)$/,
  y: /^(y|northing)$/,
  z: /^z$/,
  latitude: /^(lat|latitude?|latitudine|breite|breitengrad)$/,
  longitude: /^(lon|long|lng|longitude?|longitudine|länge|längengrad)$/,
};

export type Direction = keyof typeof DIRECTIONS;

/** The direction that a word of a name stands for, as in `stop_lat`, `centroidX` or `X (m)`. */
export function directionOf(name: string): Direction | undefined {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .split(/[^a-z\u00c0-\u024f]+/);
  return (Object.keys(DIRECTIONS) as Direction[]).find((key) => words.some((word) => DIRECTIONS[key].test(word)));
}

/** The columns with the usual names of the two ends of an edge, if both are there. */
export function namedEnds(names: readonly string[] = []): [number, number] | undefined {
  const [source, target] = [SOURCE, TARGET].map((form) => names.findIndex((name) => form.test(name)));
  return source >= 0 && target >= 0 ? [source, target] : undefined;
}

export function namesAxes(names: readonly string[] = []): boolean {
  return names.filter((name) => AXIS.test(name)).length >= 2;
}

/** What two names share that differ only in a last 1 and 2 or a and b, such as `protein1` and `protein2`. */
export function stemOf(first = "", second = ""): string | undefined {
  return /^(.+)(?:0\n\1[1]|1\n\1[2]|a\n\1b)$/i.exec(`${first}\n${second}`)?.[1];
}
