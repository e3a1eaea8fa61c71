<script setup lang="ts">
import { computed, nextTick, useTemplateRef } from 'vue'
import {
  FILTER_EARS,
  FILTER_SHAPES,
  FILTER_SPECS,
  type FilterShape,
  isCut,
  MOST_FILTERS,
  type StageFilter,
} from '../../../shared/stages/design/eq-filters'
import type { StageOf } from '../../../shared/stages/stack/stage-list'
import { capitalize } from '../../../shared/words'
import IconButton from '../../controls/IconButton.vue'
import SegmentedRow from '../../controls/SegmentedRow.vue'
import SelectBox from '../../controls/SelectBox.vue'
import SliderRow from '../../controls/SliderRow.vue'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import { formatFrequency } from '../../plots/format'
import { useSelection } from '../../stores/selection'
import { NEW_BELL_Q, NEW_FILTER } from '../plots/eq-plot'
import { freeFrequencyHz } from './cue-edits'
import RegionFields from './RegionFields.vue'

const props = defineProps<{ stage: StageOf<'eq'> }>()
const emit = defineEmits<{ change: [stage: StageOf<'eq'>, gesture?: string] }>()

const nameOf = (shape: FilterShape): string => capitalize(shape.replace('-shelf', ' shelf'))
const SHAPES = FILTER_SHAPES.map((value) => ({ value, label: nameOf(value) }))
const EARS = FILTER_EARS.map((value) => ({ value, label: capitalize(value) }))
/** What the plot shows. A project may hold more. */
const SPECS = {
  frequencyHz: { ...FILTER_SPECS.frequencyHz, min: 20, max: 20_000 },
  gainDb: { ...FILTER_SPECS.gainDb, min: -30, max: 30 },
  q: FILTER_SPECS.q,
}

const selection = useSelection()
const index = computed(() => selection.filterOf(props.stage.filters))
const filter = computed(() => props.stage.filters.at(index.value))
const sliders = computed(() =>
  (['frequencyHz', 'gainDb', 'q'] as const).filter(
    (name) => name !== 'gainDb' || !(filter.value && isCut(filter.value)),
  ),
)

function replace(filters: StageFilter[], gesture?: string): void {
  emit('change', { ...props.stage, filters }, gesture)
}

function set(change: Partial<StageFilter>, gesture?: string): void {
  if (filter.value) replace(props.stage.filters.with(index.value, { ...filter.value, ...change }), gesture)
}

/** A bell's Q would give any other shape a resonance. */
function setShape(shape: FilterShape): void {
  const keepsQ = shape !== 'bell' && filter.value?.shape !== 'bell'
  set({ shape, ...(!keepsQ && { q: shape === 'bell' ? NEW_BELL_Q : NEW_FILTER.q }) })
}

function add(): void {
  const { filters } = props.stage
  selection.filterIndex = filters.length
  replace([
    ...filters,
    { ...NEW_FILTER, q: NEW_BELL_Q, frequencyHz: freeFrequencyHz(filters, [100, 10_000]) },
  ])
}

const addButton = useTemplateRef('addButton')

/** The last filter's button takes the keyboard's focus with it. */
async function remove(): Promise<void> {
  const wasOnly = props.stage.filters.length === 1
  replace(props.stage.filters.toSpliced(index.value, 1))
  await nextTick()
  if (wasOnly) addButton.value?.focus()
}
</script>

<template>
  <div>
    <div class="chips filters" role="group" aria-label="Filters">
      <button
        v-for="(each, at) in stage.filters"
        :key="at"
        :class="['button chip figures', each.ear, { off: !each.enabled }]"
        :aria-label="`Filter ${at + 1}`"
        :title="`${nameOf(each.shape)} at ${formatFrequency(each.frequencyHz)}`"
        :aria-pressed="at === index"
        @click="selection.filterIndex = at"
      >
        {{ at + 1 }}
      </button>
      <button
        ref="addButton"
        class="button chip"
        :disabled="stage.filters.length >= MOST_FILTERS"
        @click="add"
      >
        Add filter
      </button>
    </div>
    <template v-if="filter">
      <div class="form-row">
        <span>Shape</span>
        <div class="wide row">
          <SelectBox class="grow" label="Shape" :options="SHAPES" :value="filter.shape" @change="setShape" />
          <ToggleSwitch
            :label="`Use filter ${index + 1}`"
            :value="filter.enabled"
            @change="set({ enabled: $event })"
          />
          <IconButton icon="close" :label="`Remove filter ${index + 1}`" @click="remove" />
        </div>
      </div>
      <SliderRow
        v-for="name in sliders"
        :key="name"
        :spec="SPECS[name]"
        :value="filter[name]"
        @change="(value, gesture) => set({ [name]: value }, gesture)"
        @reset="set({ [name]: NEW_FILTER[name] }, $event)"
      />
      <SegmentedRow label="Ear" :options="EARS" :value="filter.ear" @change="set({ ear: $event })" />
      <RegionFields :region="filter.region" @change="(region, gesture) => set({ region }, gesture)" />
    </template>
    <p v-else class="dim small">
      Add a filter here, or double-click the plot. It can be a bell, a shelf, a tilt or a cut, for both ears
      or one, everywhere or at one loudspeaker.
    </p>
  </div>
</template>

<style scoped>
.filters {
  margin-bottom: 4px;
}
.filters > .left {
  color: var(--left);
}
.filters > .right {
  color: var(--right);
}
.off {
  text-decoration: line-through;
}
</style>
