<script setup lang="ts">
import { contrast, CONTRAST_EXPONENTS } from '../../../shared/stages/contrast'
import { defaultStage, numberSpecsOf, type StageOf } from '../../../shared/stages/stage-list'
import type { Option } from '../../controls/option'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import SliderRow from '../../controls/SliderRow.vue'

type Contrast = StageOf<'contrast'>

const SPECS = numberSpecsOf('contrast')
const DEFAULTS = defaultStage('contrast')
const NUMBERS = ['exponent', 'limitDb'] as const
const AXES: Option<Contrast['axis']>[] = [
  { value: 'front-back', label: 'Front/back' },
  { value: 'up-down', label: 'Up/down' },
]
const PRESETS: Option<number>[] = [
  { value: CONTRAST_EXPONENTS.gentle, label: 'Gentle' },
  { value: CONTRAST_EXPONENTS.paper, label: 'Paper' },
]
const EARS: Option<Contrast['ears']>[] = [
  { value: 'each', label: 'Each alone' },
  { value: 'both', label: 'One curve' },
]

const props = defineProps<{ stage: Contrast }>()
const emit = defineEmits<{ change: [stage: Contrast, gesture?: string] }>()

function change(part: Partial<Contrast>, gesture?: string): void {
  emit('change', { ...props.stage, ...part }, gesture)
}
</script>

<template>
  <div>
    <p class="dim small">{{ contrast.purpose }}</p>
    <div class="form-row">
      <span>Axis</span>
      <SegmentedControl
        class="wide"
        label="Axis"
        :options="AXES"
        :model-value="stage.axis"
        @update:model-value="change({ axis: $event })"
      />
    </div>
    <div class="form-row">
      <span>Preset</span>
      <SegmentedControl
        class="wide"
        label="Preset"
        :options="PRESETS"
        :model-value="stage.exponent"
        @update:model-value="change({ exponent: $event })"
      />
    </div>
    <SliderRow
      v-for="name in NUMBERS"
      :key="name"
      :spec="SPECS[name]"
      :value="stage[name]"
      @change="(value, gesture) => change({ [name]: value }, gesture)"
      @reset="change({ [name]: DEFAULTS[name] }, $event)"
    />
    <div class="form-row">
      <span>Ears</span>
      <SegmentedControl
        class="wide"
        label="Ears"
        :options="EARS"
        :model-value="stage.ears"
        @update:model-value="change({ ears: $event })"
      />
    </div>
  </div>
</template>

<style scoped>
p {
  margin-bottom: 4px;
}
</style>
