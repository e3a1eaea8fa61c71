<script setup lang="ts">
import { CASCADES, CUE_PRESETS_DB, withCuePreset } from '../../../shared/stages/design/cue-cascades'
import { defaultStage } from '../../../shared/stages/stack/stage-list'
import SliderRow from '../../controls/SliderRow.vue'
import { CUE_SPECS, withGain, type Cues } from './cue-edits'
import CueSections from './CueSections.vue'

const SIDES = [
  { name: 'leftGainDb', caption: 'Left side' },
  { name: 'rightGainDb', caption: 'Right side' },
] as const
const DEFAULTS = defaultStage('cues')

const props = defineProps<{ stage: Cues }>()
const emit = defineEmits<{ change: [stage: Cues, gesture?: string] }>()

function change(part: Partial<Cues>, gesture?: string): void {
  emit('change', { ...props.stage, ...part }, gesture)
}

function isPreset(gainDb: number): boolean {
  return SIDES.every(({ name }) => (props.stage[name] ?? props.stage.gainDb) === gainDb)
}
</script>

<template>
  <div>
    <div class="form-row">
      <span>Preset</span>
      <div class="wide presets" role="group" aria-label="Presets">
        <button
          v-for="gainDb in CUE_PRESETS_DB"
          :key="gainDb"
          class="button"
          :aria-pressed="isPreset(gainDb)"
          @click="emit('change', withCuePreset(stage, gainDb))"
        >
          ±{{ gainDb }} dB
        </button>
      </div>
    </div>
    <SliderRow
      :spec="CUE_SPECS.gainDb"
      :value="stage.gainDb"
      @change="(gainDb, gesture) => change(withGain(stage, gainDb), gesture)"
      @reset="change(withGain(stage, DEFAULTS.gainDb), $event)"
    />
    <SliderRow
      v-for="{ name, caption } in SIDES"
      :key="name"
      :class="{ following: stage[name] === undefined }"
      :caption
      :spec="CUE_SPECS[name]"
      :value="stage[name] ?? stage.gainDb"
      @change="(gainDb, gesture) => change({ [name]: gainDb }, gesture)"
      @reset="change({ [name]: undefined }, $event)"
    />
    <hr />
    <SliderRow
      v-for="name in CASCADES"
      :key="name"
      :spec="CUE_SPECS[name]"
      :value="stage[name]"
      @change="(scale, gesture) => change({ [name]: scale }, gesture)"
      @reset="change({ [name]: DEFAULTS[name] }, $event)"
    />
    <hr />
    <CueSections :stage @change="(sections, gesture) => change({ sections }, gesture)" />
  </div>
</template>

<style scoped>
.presets {
  display: flex;
  gap: 4px;
}
.presets > .button {
  flex: 1;
  height: 22px;
  padding: 0;
  font-size: 11.5px;
}
.presets > [aria-pressed='true'] {
  border-color: var(--accent);
  color: var(--accent);
}
.following {
  --slider-fill: var(--text-dim);
}
hr {
  margin: 4px 0;
  border: 0;
  border-top: 1px solid var(--border);
}
</style>
