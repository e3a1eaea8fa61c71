import { CommanderError } from 'commander'
import { asMemoryRefusal, Refusal, WrongCall, messageOf } from '../../shared/refusal'
import { asFileRefusal } from '../files/disk/file-errors'
import { prepareHelp, printError, printResult } from './options/options'
import { buildProgram } from './program'

const MAY_ASK_FOR_HELP = /^(--)?help$|^-\w*h/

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
    await (await buildProgram(args[0])).parseAsync(args, { from: 'user' })
  } catch (thrown) {
    const error = asMemoryRefusal(thrown)
    if (error instanceof Refusal) fail(args, error.message, error instanceof WrongCall ? 2 : 1)
    else if (!(error instanceof CommanderError)) {
      fail(
        args,
        `Auricle failed on a fault of its own (${messageOf(error)}); AURICLE_DEBUG=1 shows where.`,
        1,
      )
      if (process.env.AURICLE_DEBUG) console.error(error)
    } else if (error.code === 'commander.help') process.exitCode ||= error.exitCode === 0 ? 0 : 2
    else if (error.exitCode !== 0) fail(args, sentenceOf(error), 2)
  }
}

let hasLostOutput = false

// A reader that stops early, such as `head`, is no fault, and the work goes on.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (hasLostOutput || error.code === 'EPIPE' || error.code === 'EOF') return
  hasLostOutput = true
  printError(asFileRefusal(error, 'to standard output', 'write').message)
  process.exitCode ||= 1
})
// There is nowhere left to report this one.
process.stderr.on('error', () => undefined)
