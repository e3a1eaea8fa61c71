<script setup lang="ts">
import { BAND_LOWER_EDGES_HZ, BAND_NUMBERS, BAND_SIDES } from '../../../shared/stages/bands'
import { defaultStage, numberSpecsOf, type StageOf } from '../../../shared/stages/stack/stage-list'
import SliderRow from '../../controls/SliderRow.vue'

type Bands = StageOf<'bands'>

const SPECS = numberSpecsOf('bands')
const DEFAULTS = defaultStage('bands')
const GROUPS = BAND_SIDES.map((side) => ({
  title: side === 'front' ? 'Front, band from' : 'Back, band from',
  rows: BAND_NUMBERS.map((number) => {
    const hz = BAND_LOWER_EDGES_HZ[number - 1]
    return { name: `${side}${number}` as const, caption: hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz` }
  }),
}))

defineProps<{ stage: Bands }>()
const emit = defineEmits<{ change: [stage: Bands, gesture?: string] }>()
</script>

<template>
  <div>
    <template v-for="{ title, rows } in GROUPS" :key="title">
      <h3 class="heading">{{ title }}</h3>
      <SliderRow
        v-for="{ name, caption } in rows"
        :key="name"
        :caption
        :spec="SPECS[name]"
        :value="stage[name]"
        @change="(gainDb, gesture) => emit('change', { ...stage, [name]: gainDb }, gesture)"
        @reset="emit('change', { ...stage, [name]: DEFAULTS[name] }, $event)"
      />
    </template>
  </div>
</template>

<style scoped>
h3 {
  margin: 8px 0 2px;
}
</style>
