import axe from 'axe-core'
import type { Studio } from './studio'

/** What axe finds on the page as it stands, one line for each element. */
export async function axeFindings({ page }: Studio): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source)
  return page.evaluate(async () => {
    const rules = { 'label-content-name-mismatch': { enabled: true } }
    const { violations } = await window.axe.run({ resultTypes: ['violations'], rules })
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
  })
}
