import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command } from 'commander'
import { packageRoot } from '../files/resources'
import { describeOption } from './options/help-text'
import { withExamples } from './options/options'
import { checkPaths } from './options/paths'

/** One line for each command, by its name and in the order of the help. Only the one that runs is loaded. */
const COMMANDS: Record<string, () => Promise<{ register: (program: Command) => void }>> = {
  info: () => import('./commands/info'),
  personalize: () => import('./commands/personalize'),
  render: () => import('./commands/render'),
  array: () => import('./commands/array'),
  'simulate-array': () => import('./commands/simulate-array'),
  peaq: () => import('./commands/peaq'),
  quality: () => import('./commands/quality'),
  learn: () => import('./commands/learn'),
  scene: () => import('./commands/scene'),
  score: () => import('./commands/score'),
  predict: () => import('./commands/predict'),
  fit: () => import('./commands/fit'),
  sweep: () => import('./commands/sweep'),
  measure: () => import('./commands/measure'),
  studio: () => import('./commands/studio'),
}

/** With the command of this name, or with all of them if there is none. */
export async function buildProgram(name = ''): Promise<Command> {
  const { version } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as {
    version: string
  }
  // Commands inherit these settings, so they come first.
  const program = new Command('auricle')
    .description('Personalize HRTFs, grade what that does to the sound, and render for headphones.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .configureHelp({ optionDescription: (option) => describeOption(option) })
    .hook('preAction', (_, command) => checkPaths(command))
  const needed = Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS)
  for (const load of needed) (await load()).register(program)
  return withExamples(
    program,
    'auricle personalize --stage cues:gainDb=10 -o mine.sofa',
    'auricle render --help',
  )
}
