import { withoutRecords } from '../stages/stack/stage-text'
import { listOf } from '../words'
import { type Condition, levelsOf, withoutFolder } from './protocol'
import { FORMER_NAMES } from './protocols/choices'
import { checksumOf, type Run, stagesPlayed } from './run'

const presentName = (name: string): string => FORMER_NAMES.get(name) ?? name

function designOf({ protocol: { scoring, answer, conditions, stimuli, positions } }: Run): string {
  const compared = conditions.map(({ name, base, stages, renderer, cueGainDb }) => [
    presentName(name),
    base,
    stages,
    renderer.kind === 'room' ? 'room' : renderer,
    cueGainDb,
  ])
  const sounds = stimuli.map((each) => ('path' in each ? { ...each, path: withoutFolder(each.path) } : each))
  return JSON.stringify([scoring, answer, compared, sounds, positions])
}

/** What was compared, where and on which sounds must be the same. Whatever else differs, `poolWarnings` tells. */
export function canPool(first: Run, second: Run): boolean {
  return designOf(first) === designOf(second)
}

/** Where runs call one built-in condition by two names, all take the present one. */
export function underOneName(runs: readonly Run[]): Run[] {
  const used = new Set(runs.flatMap(({ protocol }) => protocol.conditions.map(({ name }) => name)))
  return runs.map((run) => {
    const { conditions } = run.protocol
    const renamed = conditions.map((condition) => {
      const name = presentName(condition.name)
      const isFree = conditions.every((other) => other.name !== name)
      return used.has(name) && isFree ? { ...condition, name } : condition
    })
    return { ...run, protocol: { ...run.protocol, conditions: renamed } }
  })
}

function contentOf({ sha256, reading }: { sha256: string; reading?: object }): unknown {
  return reading ? [sha256, reading] : sha256
}

/** Files count by their content and EQs by their filters, so neither a folder nor a name makes a difference. */
const ASPECTS = {
  source(run, condition) {
    const source = condition.source ?? run.source
    return source.kind === 'file' ? contentOf(source) : source.kind
  },
  stack: (run, condition) => stagesPlayed(condition, run.stack, run.protocol).map(withoutRecords),
  room: (_, { renderer }) =>
    renderer.kind === 'room' && {
      ...renderer.room,
      measured: renderer.room.measured ? contentOf(renderer.room.measured) : undefined,
    },
  'headphone EQ': ({ headphoneEq: eq }) => (eq && 'checksum' in eq ? eq.checksum : eq?.from),
  'level matching': ({ protocol }) => levelsOf(protocol),
  equalisation: ({ protocol }) => protocol.equalised,
} satisfies Record<string, (run: Run, condition: Condition) => unknown>

/** The same for conditions that played alike. A fit's answers do not enter it. */
export function playedChecksum(run: Run, condition: Condition): string {
  const { renderer } = condition
  const aspects = Object.values(ASPECTS).map((aspectOf) => aspectOf(run, condition))
  return checksumOf([...aspects, renderer.kind === 'room' || renderer])
}

/** How runs that are scored together differ in what they played. */
export function poolWarnings(runs: readonly Run[]): string[] {
  const played = underOneName(runs).flatMap((run) =>
    run.protocol.conditions.map((condition) => ({ run, condition })),
  )
  const names = [...new Set(played.map(({ condition }) => condition.name))]
  const differences = Object.entries(ASPECTS).flatMap(([aspect, aspectOf]) => {
    const differing = names.filter((name) => {
      const values = played
        .filter(({ condition }) => condition.name === name)
        .map(({ run, condition }) => JSON.stringify(aspectOf(run, condition)))
      return new Set(values.filter((value) => value !== undefined)).size > 1
    })
    if (differing.length === 0) return []
    return differing.length === names.length ? [aspect] : [`${aspect} (${listOf(differing, 'and')})`]
  })
  const unrecorded = runs.filter(({ headphoneEq }) => !headphoneEq).length
  const warnings: string[] = []
  if (differences.length > 0)
    warnings.push(
      `The pooled runs differ in ${listOf(differences, 'and')}. The verdict is for the mixture, and may not hold for any one run.`,
    )
  if (unrecorded > 0 && runs.length > 1)
    warnings.push(
      `The headphone EQ was not recorded for ${unrecorded} of the ${runs.length} runs, so it may have differed.`,
    )
  return warnings
}
