import { ADVANCED_VERSION } from './peaq/advanced'
import { BASIC_VERSION } from './peaq/basic-version'
import type { PeaqVersion } from './peaq/version'
import type { VersionName } from './readout'

export const PEAQ_VERSIONS: Record<VersionName, PeaqVersion> = {
  basic: BASIC_VERSION,
  advanced: ADVANCED_VERSION,
}
