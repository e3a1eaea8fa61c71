<script setup lang="ts">
import { defaultStage, numberSpecsOf, type StageOf } from '../../../shared/stages/stack/stage-list'
import { countOf } from '../../../shared/words'
import SegmentedRow from '../../controls/SegmentedRow.vue'
import SliderRow from '../../controls/SliderRow.vue'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'

type Elevation = StageOf<'elevation'>

const props = defineProps<{ stage: Elevation }>()
const emit = defineEmits<{ change: [stage: Elevation, gesture?: string] }>()

const selection = useSelection()

const SPECS = numberSpecsOf('elevation')
const DEFAULTS = defaultStage('elevation')
const SCALES: { value: Elevation['scale']; label: string }[] = [
  { value: 'f-ratio', label: 'F-ratio' },
  { value: 'erb', label: 'ERB' },
  { value: 'mel', label: 'Mel' },
]

function set(changes: Partial<Elevation>, gesture?: string): void {
  emit('change', { ...props.stage, ...changes }, gesture)
}
</script>

<template>
  <div>
    <SliderRow
      :spec="SPECS.shiftDeg"
      :value="stage.shiftDeg"
      @change="(shiftDeg, gesture) => set({ shiftDeg }, gesture)"
      @reset="set({ shiftDeg: DEFAULTS.shiftDeg }, $event)"
    />
    <SliderRow
      :spec="SPECS.bands"
      :value="stage.bands"
      @change="(bands, gesture) => set({ bands: Math.round(bands) }, gesture)"
      @reset="set({ bands: DEFAULTS.bands }, $event)"
    />
    <SegmentedRow label="Scale" :options="SCALES" :value="stage.scale" @change="set({ scale: $event })" />
    <div class="row rules">
      <span class="grow dim small">
        {{ stage.model ? `Own rules, ${countOf(stage.model.subjects, 'set')}` : 'CIPIC rules' }}
      </span>
      <button
        v-if="stage.model"
        class="button"
        title="Use the bundled rules"
        @click="set({ model: undefined })"
      >
        Reset
      </button>
      <button
        class="button"
        title="Open a file written by auricle learn"
        @click="send('loadStageFile', { index: selection.stageIndex ?? 0 })"
      >
        Load rules…
      </button>
    </div>
  </div>
</template>

<style scoped>
.rules {
  gap: 4px;
  margin-top: 4px;
}
</style>
