/** A source map of version 3. */
export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** Code with its map as a comment at the end, where runtimes and debuggers look for one. */
export function withInlineMap(code: string, map: SourceMap): string {
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString("base64")}`;
}
