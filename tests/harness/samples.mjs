/** A whole lab file about a door, asking `formula` at `shut`. Only `wide` has the atom `light`. */
export function door(formula) {
  return `[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]]].
[[shut, []], [ajar, []], [wide, [light]]].
shut.
${formula}.
`;
}
