export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

/** "1 trial", "1200 trials". The digits are not grouped, since they may be typed into a command. */
export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`
}

/** Two decimals, rounded up, so that a value just over a limit does not read as the limit. */
export function roundedUp(value: number): string {
  return (Math.ceil(Number((100 * value).toPrecision(14))) / 100).toFixed(2)
}

const LONGEST_NAME = 110

/** The name, with a number after it if another has it. */
export function freeName(wanted: string, others: readonly { name: string }[]): string {
  const stem = wanted.slice(0, LONGEST_NAME)
  let name = stem
  for (let count = 2; others.some((other) => other.name === name); count++) name = `${stem} (${count})`
  return name
}

export function listOf(names: readonly unknown[], conjunction: 'and' | 'or'): string {
  const words = names.map(String)
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`
}
