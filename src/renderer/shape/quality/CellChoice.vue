<script setup lang="ts">
import { computed } from 'vue'
import { describeDirection, type Direction } from '../../../shared/hrtf/direction'
import { qualitySettingsSchema, type QualitySettings } from '../../../shared/project/project'
import { CLIP_NAMES, VERSION_NAMES } from '../../../shared/quality/readout'
import AppIcon from '../../controls/AppIcon.vue'
import PopoverPanel from '../../controls/PopoverPanel.vue'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import { capitalize } from '../../../shared/words'
import { useOptimistic } from '../../stores/optimistic'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { useStandardLoudspeakers } from '../standard-loudspeakers'
import { isSameDirection } from './grades'

const VERSIONS = VERSION_NAMES.map((value) => ({ value, label: `${capitalize(value)} PEAQ` }))

const views = useViews()
const { shown: settings, propose } = useOptimistic(() => views.document.project.quality)
const clips = computed<readonly string[]>(() => settings.value.clips ?? CLIP_NAMES)
const loudspeakers = useStandardLoudspeakers()
const usual = computed(() => loudspeakers.value.map(({ direction }) => direction))
const directions = computed(() => settings.value.directions ?? usual.value)
const standard = computed(() => !settings.value.clips && !settings.value.directions)

const among = (list: readonly Direction[], direction: Direction): boolean =>
  list.some((each) => isSameDirection(each, direction))
const offered = computed(() => [
  ...usual.value,
  ...directions.value.filter((each) => !among(usual.value, each)),
])

/** The plotted direction, if it is new and there is room for it. */
const addable = computed(() => {
  const direction = views.focus?.direction
  if (!direction || among(directions.value, direction)) return null
  return qualitySettingsSchema.safeParse({ directions: [...directions.value, direction] }).success
    ? direction
    : null
})

function change(part: Partial<QualitySettings>): void {
  const next = { ...settings.value, ...part }
  propose(next, send('setQualitySettings', next))
}

function toggleClip(clip: string): void {
  const chosen = CLIP_NAMES.filter((each) => clips.value.includes(each) !== (each === clip))
  change({ clips: chosen.length === CLIP_NAMES.length ? null : chosen })
}

function toggleDirection(direction: Direction): void {
  const candidates = among(offered.value, direction) ? offered.value : [...offered.value, direction]
  change({
    directions: candidates.filter(
      (each) => among(directions.value, each) !== isSameDirection(each, direction),
    ),
  })
}

const summary = computed(() =>
  settings.value.version === 'advanced' ? 'Advanced' : standard.value ? 'Standard' : 'Custom',
)
</script>

<template>
  <PopoverPanel>
    <template #trigger>
      <button class="button quiet" :aria-label="`${summary}: choose clips and directions`">
        {{ summary }}<AppIcon name="down" />
      </button>
    </template>
    <SegmentedControl
      label="PEAQ version"
      :options="VERSIONS"
      :model-value="settings.version"
      @update:model-value="change({ version: $event })"
    />
    <div class="lists">
      <div role="group" aria-label="Clips">
        <h3 class="heading">Clips</h3>
        <label v-for="clip in CLIP_NAMES" :key="clip">
          <input
            type="checkbox"
            :checked="clips.includes(clip)"
            :disabled="clips.length === 1 && clips.includes(clip)"
            @change="toggleClip(clip)"
          />{{ capitalize(clip) }}
        </label>
      </div>
      <div role="group" aria-label="Directions">
        <h3 class="heading">Directions</h3>
        <label v-for="direction in offered" :key="describeDirection(direction)">
          <input
            type="checkbox"
            :checked="among(directions, direction)"
            :disabled="directions.length === 1 && among(directions, direction)"
            @change="toggleDirection(direction)"
          />{{ describeDirection(direction) }}
        </label>
      </div>
    </div>
    <p class="dim small">The middle of an EQ filter's region is graded too, if none of these lies in it.</p>
    <button class="button" :disabled="!addable" @click="addable && toggleDirection(addable)">
      <AppIcon name="plus" />Add the plotted direction
    </button>
    <button class="button" :disabled="standard" @click="change({ clips: null, directions: null })">
      Use the standard choice
    </button>
  </PopoverPanel>
</template>

<style scoped>
.lists {
  display: grid;
  grid-template-columns: 2fr 3fr;
}
h3 {
  margin-bottom: 4px;
}
label {
  display: flex;
  align-items: center;
  gap: 7px;
  height: 23px;
}
input {
  accent-color: var(--accent);
}
</style>
