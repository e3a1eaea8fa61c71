import { join } from 'node:path'
import { expect, it } from 'vitest'
import { tempFolder } from '../support/folders'
import { fillWithEars, modelEars, simulatedTrials } from '../support/model-ears'
import { needs } from '../support/needs'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

it.runIf(needs('electron'))(
  'predicts errors through edits, ranks a folder, and tries its best set undoably',
  async () => {
    const folder = tempFolder()
    await fillWithEars(folder)
    const studio = await launchStudio({ width: 1280, height: 720, args: [join(folder, 'ears-1.sofa')] })
    const { page } = studio
    const settled = async () => {
      await eventually(studio, 'prediction.busy').toBe(false)
      return shown(studio, 'prediction.figures.slopes')
    }
    await send(studio, 'setQualitySettings', {
      clips: ['flute'],
      directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
    })
    await eventually(studio, 'document.project.source.kind').toBe('file')
    while (await shown(studio, 'document.project.stack.length'))
      await send(studio, 'removeStage', { index: 0 })
    await page.getByRole('tab', { name: 'Fit' }).click()
    await studio.answerDialog(join(folder, 'ears-2.sofa'))
    await page.getByRole('button', { name: 'Choose a listener…' }).click()
    const before = await settled()
    expect(before.stack).toEqual(before.source)
    const ideal = await shown(studio, 'prediction.figures.levels')
    expect(ideal.own.polarErrorDeg).not.toBeCloseTo(before.own.polarErrorDeg, 1)
    const cells = [before, ideal].map(({ own }) => `${own.polarErrorDeg.toFixed(1)}°`)
    await page.getByRole('row', { name: `Own ears ${cells.join(' ')}` }).waitFor()

    await send(studio, 'addStage', { stage: { type: 'fit', trials: simulatedTrials(modelEars(2), 60) } })
    const fitted = await settled()
    expect(fitted.source).toEqual(before.source)
    expect(fitted.stack).not.toEqual(before.stack)
    const project = await shown(studio, 'document.project')

    await studio.answerDialog(folder)
    await page.getByRole('button', { name: 'Rank a folder…' }).click()
    await page.getByText('6 ranked, 2 left out').waitFor()
    await page.getByRole('listbox', { name: 'Sets' }).getByRole('option').first().getByText('ears-2').click()
    await eventually(studio, 'source.name').toBe('ears-2.sofa')
    const tried = await settled()
    expect(tried.source).toEqual(tried.own)
    expect(tried.stack.quadrantErrorPercent).toBeCloseTo(tried.own.quadrantErrorPercent, 0)

    await send(studio, 'undo')
    expect(await shown(studio, 'document.project')).toEqual(project)
    await send(studio, 'undo')
    await page.getByText('Run and keep a fit first.').waitFor()
    expect(studio.errors).toEqual([])
  },
  90_000,
)
