// The unit tests under Wine. They run a few files at a time, so that a crash of Wine's server costs only those.
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { SetupError } from './programs.js'
import { runWindowsNode, windowsPath, WINE_FOLDER } from './wine.js'

const FILES_AT_A_TIME = 8
const REPORT = join(WINE_FOLDER, 'report.json')

/** @typedef {{name: string, status: string, assertionResults: {status: string}[]}} FileResult */
/** @typedef {{checkout: string, temp: string, env: NodeJS.ProcessEnv}} Place */

/**
 * @param {string[]} args They have Vitest write JSON to REPORT.
 * @param {Place} place
 * @returns {Promise<{code: number, report: unknown}>}
 */
async function vitest(args, { checkout, temp, env }) {
  // Wine takes TEMP from its registry, whatever the environment says.
  const setTemp = encodeURIComponent(`process.env.TEMP = ${JSON.stringify(windowsPath(temp))}`)
  const program = ['--import', `data:text/javascript,${setTemp}`, 'node_modules/vitest/vitest.mjs']
  rmSync(REPORT, { force: true })
  const code = await runWindowsNode([...program, ...args, '--project=unit*'], checkout, env)
  if (!existsSync(REPORT)) throw new SetupError('Under Wine, Vitest ended without a report.')
  return { code, report: JSON.parse(readFileSync(REPORT, 'utf8')) }
}

/**
 * @param {string[]} statuses
 * @returns {string}
 */
function tally(statuses) {
  const [passed, failed] = ['passed', 'failed'].map((one) => statuses.filter((each) => each === one).length)
  return `${passed} passed, ${failed} failed, ${statuses.length - passed - failed} skipped`
}

/**
 * @param {FileResult} file
 * @returns {string}
 */
function statusOf({ status, assertionResults }) {
  return status === 'passed' && !assertionResults.some((test) => test.status === 'passed')
    ? 'skipped'
    : status
}

/**
 * @param {string[]} filters Parts of test files' paths; none means all.
 * @param {Place} place
 * @returns {Promise<number>}
 */
export async function runUnitTests(filters, place) {
  const listed = await vitest(['list', ...filters, '--filesOnly', `--json=${windowsPath(REPORT)}`], place)
  const files = /** @type {{file: string}[]} */ (listed.report).map(({ file }) => file).sort()
  if (files.length === 0) throw new SetupError(`No file of unit tests matches ${filters.join(' ')}.`)

  const options = ['--pool=threads', '--no-file-parallelism', '--reporter=default', '--reporter=json']
  /** @type {FileResult[]} */
  const results = []
  let failed = false
  for (let at = 0; at < files.length; at += FILES_AT_A_TIME) {
    const some = files.slice(at, at + FILES_AT_A_TIME)
    const { code, report } = await vitest(
      ['run', ...some, ...options, `--outputFile=${windowsPath(REPORT)}`],
      place,
    )
    results.push(.../** @type {{testResults: FileResult[]}} */ (report).testResults)
    failed ||= code !== 0
  }
  const tests = results.flatMap((file) => file.assertionResults.map(({ status }) => status))
  console.log(`Under Wine. Files: ${tally(results.map(statusOf))}. Tests: ${tally(tests)}.`)
  for (const { name, status } of results) if (status === 'failed') console.log(`Failed: ${name}`)
  return failed ? 1 : 0
}
