/** In dry air at 20 °C. */
export const SOUND_M_PER_SECOND = 343
