/** In the order in which a bare name is looked for. */
export const LAYERS: readonly string[] = ["gold", "silver", "bronze", "ops"];

export function bareName(table: string): string {
  return table.slice(table.indexOf(".") + 1);
}

/** Gold first. Within a layer the order stays. */
export function byLayer(tables: readonly string[]): string[] {
  return LAYERS.flatMap((layer) => tables.filter((name) => name.startsWith(`${layer}.`)));
}
