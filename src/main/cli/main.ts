import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Command, CommanderError } from 'commander'
import { Refusal, WrongCall, messageOf } from '../../shared/refusal'
import { packageRoot } from '../files/resources'
import { register as info } from './info'
import { register as learn } from './learn'
import { printError, printResult, withExamples } from './options'
import { register as peaq } from './peaq'
import { register as personalize } from './personalize'
import { register as quality } from './quality'
import { register as render } from './render'
import { register as studio } from './studio'

/** One line for each command, in the order of the help. */
const COMMANDS: ((program: Command) => void)[] = [info, personalize, render, peaq, quality, learn, studio]

function buildProgram(): Command {
  const { version } = JSON.parse(readFileSync(join(packageRoot(), 'package.json'), 'utf8')) as {
    version: string
  }
  // Commands inherit these settings, so they come first.
  const program = new Command('auricle')
    .description('Personalize HRTFs, grade what that does to the sound, and render for headphones.')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
  for (const register of COMMANDS) register(program)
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
  return `${cause[0].toUpperCase()}${cause.slice(1).replace(/\.$/, '').replaceAll('. ', ': ')}; ${remedy}`
}

function fail(args: readonly string[], message: string, exitCode: number): void {
  printError(message)
  if (args.includes('--json')) printResult({ json: true }, { error: message }, '')
  process.exitCode = exitCode
}

async function main(args: readonly string[]): Promise<void> {
  try {
    await buildProgram().parseAsync(args, { from: 'user' })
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

void main(process.argv.slice(2))
