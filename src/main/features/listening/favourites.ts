import { basename, extname, sep } from 'node:path'
import { type Condition, type Protocol, protocolSchema } from '../../../shared/listening/protocol'
import { frontOrBack } from '../../../shared/listening/protocols/front-or-back'
import type { SettingValues } from '../../state/settings'

/** Those that the set browser can show. A favourite stays in the settings after its folder has been removed. */
export function favouriteSets({
  folders,
  favourites,
}: SettingValues['sets']): { name: string; path: string }[] {
  const prefixes = folders.map((folder) => (folder.endsWith(sep) ? folder : folder + sep))
  return favourites
    .filter((path) => prefixes.some((prefix) => path.startsWith(prefix)))
    .map((path) => ({ name: basename(path, extname(path)), path }))
}

/** Front or back among the favourites alone. Original would repeat whichever was auditioned last. */
export function testOfFavourites(conditions: Condition[]): Protocol {
  return protocolSchema.parse({
    ...frontOrBack,
    id: 'favourite-sets',
    title: 'Favourite sets',
    summary: 'Which of your starred sets keeps front and back apart? Name the loudspeaker, with each set.',
    conditions,
    equalised: true,
  })
}
