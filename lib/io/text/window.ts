// What the scanner of text and the cursor of mesh files share: a window on the bytes of a file, and its lines.

export const END = -1;
export const [NEWLINE, RETURN] = [..."\n\r"].map((char) => char.charCodeAt(0));

export abstract class ByteWindow {
  protected position = 0;
  protected end = 0;

  /** `line` is the number of the line that is being read. */
  protected constructor(public line: number) {}

  /** The next byte, or `END`. */
  protected abstract peek(): number;

  /** Lines end in LF, CRLF or CR. */
  skipLine(): void {
    let byte = this.peek();
    for (; byte !== END && byte !== NEWLINE && byte !== RETURN; byte = this.peek()) this.position++;
    if (byte === END) return;
    this.position++;
    if (byte === RETURN && this.peek() === NEWLINE) this.position++;
    this.line++;
  }
}
