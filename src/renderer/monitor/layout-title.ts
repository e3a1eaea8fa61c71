import { FIELD_TITLES, fieldNameOf } from '../../shared/render/ambisonics/field'
import { ADM_LAYOUT_NAME, QUADRAPHONIC } from '../../shared/render/layouts'
import { capitalize } from '../../shared/words'

export function layoutTitle(name: string): string {
  const field = fieldNameOf(name)
  if (field) return FIELD_TITLES[field]
  if (name === ADM_LAYOUT_NAME) return 'ADM'
  if (name === QUADRAPHONIC) return 'Quadraphonic'
  return capitalize(name.replace('-paper', ', rears at 150° (Yao and Chen)'))
}
