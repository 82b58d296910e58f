/** What a writer is given beside the mesh. */
export interface MeshOutput {
  /** The part of each cell, and of each boundary element. */
  readonly parts?: Int32Array;
  boundaryParts(): Int32Array | undefined;
  readonly version?: number;
  readonly binary?: boolean;
}
