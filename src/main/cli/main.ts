import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command, CommanderError } from 'commander'
import { Refusal, WrongCall, messageOf } from '../../shared/refusal'
import { packageRoot } from '../files/resources'
import { prepareHelp, printError, printResult, withExamples } from './options'

/** One line for each command, by its name and in the order of the help. Only the one that runs is loaded. */
const COMMANDS: Record<string, () => Promise<{ register: (program: Command) => void }>> = {
  info: () => import('./info'),
  personalize: () => import('./personalize'),
  render: () => import('./render'),
  array: () => import('./array'),
  'simulate-array': () => import('./simulate-array'),
  peaq: () => import('./peaq'),
  quality: () => import('./quality'),
  learn: () => import('./learn'),
  scene: () => import('./scene'),
  score: () => import('./score'),
  predict: () => import('./predict'),
  fit: () => import('./fit'),
  sweep: () => import('./sweep'),
  measure: () => import('./measure'),
  studio: () => import('./studio'),
}

const MAY_ASK_FOR_HELP = /^(--)?help$|^-\w*h/

async function buildProgram(name: string): Promise<Command> {
  const { version } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as {
    version: string
  }
  // Commands inherit these settings, so they come first.
  const program = new Command('auricle')
    .description('Personalize HRTFs, grade what that does to the sound, and render for headphones.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
  const needed = Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS)
  for (const load of needed) (await load()).register(program)
  return withExamples(
    program,
    'auricle personalize --stage cues:gainDb=10 -o mine.sofa',
    'auricle render --help',
  )
}

/** Commander's "error: unknown option '--rat'\n(Did you mean --rate?)", as one sentence. */
function sentenceOf(error: CommanderError): string {
  const [cause, suggestion] = error.message.replace(/^error: /, '').split('\n(Did')
  const remedy = suggestion ? `did${suggestion.replace(/\)$/, '')}` : 'see --help.'
  const rest = cause
    .slice(1)
    .replace(/\.$/, '')
    .replace(/\. (\w)/g, (_, first: string) => `: ${first.toLowerCase()}`)
  return `${cause[0].toUpperCase()}${rest}; ${remedy}`
}

function fail(args: readonly string[], message: string, exitCode: number): void {
  printError(message)
  if (args.includes('--json')) printResult({ json: true }, { error: message }, '')
  process.exitCode = exitCode
}

export async function main(args: readonly string[]): Promise<void> {
  try {
    if (args.some((arg) => MAY_ASK_FOR_HELP.test(arg))) await prepareHelp()
    await (await buildProgram(args[0] ?? '')).parseAsync(args, { from: 'user' })
  } catch (error) {
    if (error instanceof Refusal) fail(args, error.message, error instanceof WrongCall ? 2 : 1)
    else if (!(error instanceof CommanderError)) {
      fail(
        args,
        `Auricle failed on a fault of its own (${messageOf(error)}); AURICLE_DEBUG=1 shows where.`,
        1,
      )
      if (process.env.AURICLE_DEBUG) console.error(error)
    } else if (error.code === 'commander.help') process.exitCode = error.exitCode === 0 ? 0 : 2
    else if (error.exitCode !== 0) fail(args, sentenceOf(error), 2)
  }
}

// A reader that stops early, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})
