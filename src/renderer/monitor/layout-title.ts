import { capitalize } from '../../shared/words'

export function layoutTitle(name: string): string {
  return capitalize(name.replace('-paper', ', rears at 150° (Yao and Chen)'))
}
