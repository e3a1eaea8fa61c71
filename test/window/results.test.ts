import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { fourLoudspeakers } from '../../src/shared/listening/protocols/four-loudspeakers'
import { planTrials } from '../../src/shared/listening/trials'
import { newProject } from '../../src/shared/project/project'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { launchStudio } from '../support/studio'

/** A simulated listener who swaps front and back below 5 dB on the left, and below 10 dB on the right. */
function simulatedRun(listener, seed) {
  const { source, stack } = newProject()
  const answers = planTrials(fourLoudspeakers, seed).map((trial) => {
    const { azimuthDeg } = trial.target
    const hears = trial.condition >= (azimuthDeg > 0 ? 1 : 2)
    const direction = {
      azimuthDeg: hears ? azimuthDeg : Math.sign(azimuthDeg) * 180 - azimuthDeg,
      elevationDeg: 0,
    }
    return { trial, response: { kind: 'direction', direction }, responseSeconds: 1.25, replays: 0 }
  })
  const [date, gradesOdg] = ['2024-05-01T10:00:00Z', [0.19, -0.4, -0.9, -2.7]]
  return {
    id: `run-${seed}`,
    protocol: fourLoudspeakers,
    listener,
    seed,
    date,
    source,
    stack,
    gradesOdg,
    answers,
  }
}

it.runIf(needs('electron'))(
  'applies the advice in one step of undo, and exports pooled runs with names as text',
  async () => {
    const folder = tempFolder()
    const [path, csv, html] = ['study.auricle', 'trials.csv', 'report.html'].map((name) => join(folder, name))
    const listening = [simulatedRun('=1+1', 1), simulatedRun('<b>Simulated', 2)]
    writeFileSync(path, JSON.stringify({ ...newProject(), listening }))
    const { page, errors, answerDialog } = await launchStudio({ args: [path], width: 1280, height: 720 })
    page.setDefaultTimeout(30_000)
    const poll = (read) => expect.poll(read, { timeout: 30_000 })
    const project = async () => (await page.evaluate(() => window.auricle.snapshot())).document.project
    const press = (name) => page.getByRole('button', { name, exact: true }).click()

    await poll(async () => (await page.evaluate(() => window.auricle.snapshot())).runs.length).toBe(2)
    await page.getByRole('tab', { name: 'Test' }).click()
    await page.getByRole('radio', { name: /^Results/ }).check()
    await page.getByText('<b>Simulated · 96 trials').waitFor()

    const before = (await project()).stack
    await press('Apply to the stack')
    await page.getByRole('button', { name: 'Already in the stack' }).waitFor()
    expect((await project()).stack).toMatchObject([before[0], before[1], { leftGainDb: 5, rightGainDb: 10 }])
    await page.evaluate(() => window.auricle.send('undo'))
    await poll(async () => (await project()).stack).toEqual(before)

    await page.getByRole('checkbox', { name: /^Pool =1\+1/ }).check()
    await page.getByText('2 runs pooled · 2 listeners · 192 trials').waitFor()
    await page.getByRole('note').getByText('not recorded for 2 of the 2 runs').waitFor()
    await page.getByRole('table', { name: 'Correct answers for each listener' }).getByText('=1+1').waitFor()
    await page.getByLabel('Condition to compare', { exact: true }).selectOption('Cues ±10 dB')
    await page.getByLabel('Condition to compare it with').selectOption('Cues ±5 dB')
    await page.getByText('Among 6 pairs').waitFor()
    await answerDialog(csv)
    await press('Export trials as CSV')
    await page.getByText('Exported trials.csv.').waitFor()
    const rows = readFileSync(csv, 'utf8').trim().split('\n')
    expect(rows).toHaveLength(193)
    expect(rows.filter((row) => row.includes("'=1+1"))).toHaveLength(96)

    await answerDialog(html)
    await press('Export report as HTML')
    await page.getByText('Exported report.html.').waitFor()
    const report = readFileSync(html, 'utf8')
    const text = await page.evaluate(
      (source) => new DOMParser().parseFromString(source, 'text/html').body.textContent,
      report.replace(/<style>[^]*?<\/style>| style="[^"]*"/g, ''),
    )
    expect(text).toContain('<b>Simulated')
    expect(text).toContain('Cues ±10 dB did better than Cues ±5 dB')
    expect(text).toContain(
      await page.getByRole('region', { name: 'Verdict' }).getByRole('paragraph').innerText(),
    )
    expect(errors).toEqual([])
  },
  60_000,
)
