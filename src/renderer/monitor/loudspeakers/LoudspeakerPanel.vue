<script setup lang="ts">
import { computed } from 'vue'
import { describeField } from '../../../shared/render/ambisonics/field'
import { LAYOUT_NAMES, STANDARD_LABELS } from '../../../shared/render/layouts'
import { LFE_GAIN_RANGE_DB, LFE_LOW_PASS_RANGE_HZ } from '../../../shared/render/loudspeaker-setup'
import { capitalize } from '../../../shared/words'
import NumberField from '../../controls/NumberField.vue'
import SegmentedControl from '../../controls/SegmentedControl.vue'
import SelectBox from '../../controls/SelectBox.vue'
import ToggleSwitch from '../../controls/ToggleSwitch.vue'
import TermText from '../../controls/TermText.vue'
import { useViews } from '../../stores/views'
import { layoutTitle } from '../layout-title'
import MonitorPanel from '../MonitorPanel.vue'
import ChannelMap from './ChannelMap.vue'
import ProgrammeReading from './ProgrammeReading.vue'
import { useLoudspeakers } from './store'

const LFE_GAIN = { label: 'LFE gain', unit: 'dB', step: 0.5, ...LFE_GAIN_RANGE_DB }
const LOW_PASS = { label: 'LFE low-pass corner', unit: 'Hz', step: 5, ...LFE_LOW_PASS_RANGE_HZ }
const USUAL_LOW_PASS_HZ = 120
const LFE_GAINS = [
  { value: 0, label: '0 dB' },
  { value: 10, label: '+10 dB' },
]

const speakers = useLoudspeakers()
const views = useViews()
const field = computed(() => views.transport.programme?.field)

const layouts = computed(() => {
  const { layout } = speakers.setup
  return [
    { value: '', label: `${layoutTitle(speakers.source.name)} (automatic)` },
    ...LAYOUT_NAMES.map((value) => ({ value, label: layoutTitle(value) })),
    ...(layout === null || LAYOUT_NAMES.includes(layout) ? [] : [{ value: layout, label: 'Your own' }]),
  ]
})

const labels = computed(() => speakers.all.map(({ label }) => label))
const additions = computed(() => {
  const free = (label: string): boolean => !labels.value.includes(label)
  const own = Array.from({ length: 64 }, (_, index) => `S${index + 1}`).filter(free)
  return [
    { value: '', label: 'Add…' },
    ...[...STANDARD_LABELS.filter(free), ...own.slice(0, 1)].map((value) => ({ value, label: value })),
  ]
})

function add(label: string): void {
  if (!label) return
  speakers.keep([...labels.value, label])
  speakers.wanted = label
}
</script>

<template>
  <MonitorPanel v-if="field" title="Ambisonics" :summary="capitalize(describeField(field))">
    <ProgrammeReading />
    <p class="about dim small">
      <TermText
        :text="`${capitalize(describeField(field))}, decoded to the ears by MagLS. The loudspeakers' settings do not apply.`"
      />
    </p>
  </MonitorPanel>
  <MonitorPanel v-else title="Loudspeakers" :summary="layoutTitle(speakers.arranged.name)">
    <div class="form-row">
      <span>Layout</span>
      <SelectBox
        label="Layout"
        :options="layouts"
        :value="speakers.setup.layout ?? ''"
        @change="speakers.change({ layout: $event || null, places: {} })"
      />
      <SelectBox label="Add a loudspeaker" :options="additions" value="" @change="add" />
    </div>
    <ProgrammeReading />
    <ChannelMap />
    <div class="form-row">
      <span><TermText text="LFE gain" /></span>
      <SegmentedControl
        label="LFE gain preset"
        :options="LFE_GAINS"
        :model-value="speakers.setup.lfeGainDb"
        @update:model-value="speakers.change({ lfeGainDb: $event })"
      />
      <NumberField
        :value="speakers.setup.lfeGainDb"
        :spec="LFE_GAIN"
        @change="(lfeGainDb, gesture) => speakers.change({ lfeGainDb }, gesture)"
      />
    </div>
    <div class="form-row">
      <span>Low-pass</span>
      <span class="row">
        <ToggleSwitch
          label="LFE low-pass"
          :value="speakers.setup.lfeLowPassHz !== null"
          @change="speakers.change({ lfeLowPassHz: $event ? USUAL_LOW_PASS_HZ : null })"
        />
        <span class="dim small">{{ speakers.setup.lfeLowPassHz === null ? 'Off' : 'LFE, 24 dB/oct' }}</span>
      </span>
      <NumberField
        v-if="speakers.setup.lfeLowPassHz !== null"
        :value="speakers.setup.lfeLowPassHz"
        :spec="LOW_PASS"
        @change="(lfeLowPassHz, gesture) => speakers.change({ lfeLowPassHz }, gesture)"
      />
    </div>
  </MonitorPanel>
</template>

<style scoped>
.about {
  margin: 4px 0;
}
</style>
