/**
 * Reads the names that programs and people give to channels. A name first gives a role, which is a loudspeaker's label
 * or one of four that only the other channels can settle:
 *
 * - `Ls` is the side beside a rear pair (Apple, SMPTE), and the back beside a side pair (Nuendo, Logic).
 * - `Lts` is the top side (Pro Tools), but the top back beside a top front and no other (CICP).
 * - `Lf` is Pro Tools' LFE, but the left front beside an `Rf`.
 * - `Lt` is the left of a stereo downmix, which is not heard beside the mix's own left.
 */

/** The left role, the right role, and their names as left/right. */
const PAIRS: readonly (readonly [string, string, string])[] = [
  ['FL', 'FR', 'l/r fl/fr'],
  ['Ls', 'Rs', 'ls/rs lsur/rsur lsurr/rsurr surl/surr'],
  ['SL', 'SR', 'sl/sr lss/rss ssl/ssr lsd/rsd sdl/sdr lm/rm sil/sir'],
  ['BL', 'BR', 'bl/br lb/rb lsr/rsr lrs/rrs rls/rrs lbs/rbs lsb/rsb sbl/sbr rl/rr lr/rr'],
  ['FLC', 'FRC', 'lc/rc flc/frc'],
  ['WL', 'WR', 'lw/rw wl/wr fwl/fwr flw/frw'],
  ['TFL', 'TFR', 'tfl/tfr ltf/rtf tl/tr vhl/vhr lh/rh lfh/rfh fhl/fhr hl/hr tpfl/tpfr lvh/rvh'],
  ['TSL', 'TSR', 'tsl/tsr ltm/rtm tml/tmr tpsil/tpsir'],
  ['Lts', 'Rts', 'lts/rts'],
  ['TBL', 'TBR', 'tbl/tbr ltr/rtr trl/trr ltb/rtb lrh/rrh rhl/rhr tpbl/tpbr'],
  ['Lf', 'Rf', 'lf/rf'],
  ['Lt', 'Rt', 'lt/rt lo/ro'],
]
const SINGLES = {
  FC: 'c fc ctr cen cnt cntr',
  LFE: 'lfe lfe1 sub sw subwoofer lowfrequency lowfrequencyeffects',
  BC: 'cs bc s',
  TC: 'tc ts voiceofgod vog',
  TFC: 'tfc vhc',
  TBC: 'tbc trc',
}

const ROLES = new Map([
  ...PAIRS.flatMap(([left, right, names]) =>
    names.split(' ').flatMap((pair) => pair.split('/').map((name, side) => [name, side ? right : left])),
  ),
  ...Object.entries(SINGLES).flatMap(([role, names]) => names.split(' ').map((name) => [name, role])),
] as [string, string][])

/** Each word of a name that is spelt out, as one letter. */
const WORDS = new Map(
  Object.entries({
    L: 'left l',
    R: 'right r',
    C: 'centre center c',
    b: 'back rear',
    f: 'front',
    m: 'side mid middle',
    s: 'surround surr sur',
    t: 'top height upper overhead ceiling',
    w: 'wide',
  }).flatMap(([letter, words]) => words.split(' ').map((word) => [word, letter] as const)),
)

/** By a phrase's letters in alphabetical order, without its side: the left, right and centre role. */
const PHRASES = new Map(
  Object.entries({
    ',f': 'FL FR FC',
    s: 'Ls Rs BC',
    'm,ms': 'SL SR',
    'b,bs': 'BL BR BC',
    'C,Cf': 'FLC FRC',
    'w,fw': 'WL WR',
    ft: 'TFL TFR TFC',
    t: 'Lts Rts TC',
    'mt,mst': 'TSL TSR TC',
    st: 'Lts Rts',
    'bt,bst': 'TBL TBR TBC',
  }).flatMap(([keys, roles]) => keys.split(',').map((key) => [key, roles.split(' ')] as const)),
)

/** In lower case, split at punctuation and inside camel case. */
export function wordsOf(name: string): string[] {
  const spaced = name.normalize().replace(/(\p{Ll}{2})(\p{Lu})/gu, '$1 $2')
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []
}

export function isChannelWord(word: string): boolean {
  return WORDS.has(word)
}

/** The role that exactly these words name. */
export function roleOfWords(words: readonly string[]): string | undefined {
  // The B of "Reel B.L" is no part of the channel's name.
  const isJoined = words.length === 1 || words.every((word) => word.length > 1)
  const short = isJoined ? ROLES.get(words.join('')) : undefined
  if (short || !words.every(isChannelWord)) return short
  const letters = words.map((word) => WORDS.get(word) ?? '').sort()
  const side = ['L', 'R', 'C'].findIndex((letter) => letters.includes(letter))
  if (side < 0) return undefined
  letters.splice(letters.indexOf('LRC'[side]), 1)
  return PHRASES.get(letters.join(''))?.at(side)
}

/** The role at the end of some words, or else at their start, and the words that are left. Numbers are passed over. */
export function findRole(all: readonly string[]): { role: string; rest: string[] } | undefined {
  const words = all.filter((word) => !/^\d+$/.test(word))
  for (const fromEnd of [true, false])
    for (let count = Math.min(4, words.length); count > 0; count--) {
      const cut = fromEnd ? words.length - count : count
      const [before, after] = [words.slice(0, cut), words.slice(cut)]
      const role = roleOfWords(fromEnd ? after : before)
      if (role) return { role, rest: fromEnd ? before : after }
    }
  return undefined
}

/** iXML's own functions are LEFT and RIGHT, or as in `Ls-5.1`. */
export function roleOfTrack(
  track: { name: string; function: string } | null | undefined,
): string | undefined {
  if (!track) return undefined
  const byFunction = roleOfWords(wordsOf(track.function.split('-')[0]))
  // The S of a mid-side pair is no surround.
  if (byFunction && !/^S-MID/i.test(track.function)) return byFunction
  return findRole(wordsOf(track.name))?.role
}

/** A label for each role, null for a downmix beside the mix, and undefined where the role was. */
export function labelsOfRoles(roles: readonly (string | undefined)[]): (string | null | undefined)[] {
  const has = (...wanted: string[]): boolean => wanted.some((role) => roles.includes(role))
  const isSide = has('BL', 'BR') && !has('SL', 'SR')
  const isTopBack = has('TFL', 'TFR') && !has('TBL', 'TBR')
  const hasFronts = has('FL', 'FR', 'Rf')
  const settled = new Map(
    Object.entries({
      Ls: isSide ? 'SL' : 'BL',
      Rs: isSide ? 'SR' : 'BR',
      Lts: isTopBack ? 'TBL' : 'TSL',
      Rts: isTopBack ? 'TBR' : 'TSR',
      Lf: has('Rf') ? 'FL' : 'LFE',
      Rf: 'FR',
      Lt: hasFronts ? null : 'FL',
      Rt: hasFronts ? null : 'FR',
    }),
  )
  return roles.map((role) => (role && settled.has(role) ? settled.get(role) : role))
}
