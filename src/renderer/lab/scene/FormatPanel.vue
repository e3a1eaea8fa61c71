<script setup lang="ts">
import { computed } from 'vue'
import type { SceneView } from '../../../shared/ipc/scene-page'
import {
  DEFAULT_FORMAT,
  type FormatSettings,
  MAX_CHANNELS,
  PRESETS,
} from '../../../shared/render/renderers/scene/settings'
import SegmentedRow from '../../controls/SegmentedRow.vue'
import SelectBox from '../../controls/SelectBox.vue'
import SelectRow from '../../controls/SelectRow.vue'
import SliderRow from '../../controls/SliderRow.vue'
import { formatNumber } from '../../plots/format'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { useScene } from './store'

const METHODS = [
  { value: 'format', label: 'Format' },
  { value: 'direct', label: 'Direct' },
] as const
const WEIGHTS = [
  { value: 'none', label: 'None' },
  { value: 'front', label: 'Front' },
  { value: 'front-back', label: 'Front and back' },
  { value: 'median', label: 'Median plane' },
  { value: 'horizontal', label: 'Horizontal plane' },
] as const
const SPECS = {
  channels: {
    label: 'Channels for each ear',
    unit: '',
    min: 1,
    max: MAX_CHANNELS,
    step: 1,
    logarithmic: true,
  },
  warping: { label: 'Warping', unit: '', min: 0, max: 0.95, step: 0.01 },
  ratio: { label: 'Ratio', unit: '×', min: 1, max: 10_000, step: 1, logarithmic: true },
  focus: { label: 'Focus', unit: '', min: 0, max: 0.99, step: 0.01 },
}
const WEIGHT_KEYS = ['ratio', 'focus'] as const

const views = useViews()
const scene = useScene()

function isPresent(settings: FormatSettings | null): boolean {
  if (!settings || views.scene.method === 'direct') return !settings && views.scene.method === 'direct'
  const keys = ['channels', 'warping', 'weight', ...(settings.weight === 'none' ? [] : WEIGHT_KEYS)] as const
  return keys.every((key) => settings[key] === scene.format[key])
}

const condition = computed(() => String(PRESETS.find(({ settings }) => isPresent(settings))?.condition ?? ''))
const presets = computed(() => [
  ...PRESETS.map((preset) => ({
    value: String(preset.condition),
    label: `${preset.title} (${preset.condition})`,
  })),
  ...(condition.value ? [] : [{ value: '', label: 'Custom' }]),
])

function hear(method: SceneView['method']): void {
  void send('setSceneMethod', { method })
}

function choose(value: string): void {
  const preset = PRESETS.find((each) => String(each.condition) === value)
  if (!preset) return
  if (preset.settings) scene.setFormat(preset.settings)
  hear(preset.settings ? 'format' : 'direct')
}
</script>

<template>
  <section class="format panel" aria-label="Multi-channel format">
    <div class="panel-head"><h2 class="heading">Multi-channel format</h2></div>
    <div class="form stacked">
      <SegmentedRow
        label="Heard through"
        caption="Hear"
        title="Matched in loudness"
        :options="METHODS"
        :value="views.scene.method"
        @change="hear"
      />
      <SelectBox label="Preset" :options="presets" :value="condition" @change="choose" />
    </div>
    <div class="form ruled">
      <p v-if="views.scene.method === 'direct'" class="dim small">These act only on Format.</p>
      <SliderRow
        caption="Channels"
        :spec="SPECS.channels"
        :value="scene.format.channels"
        @change="(value, gesture) => scene.setFormat({ channels: Math.round(value) }, gesture)"
        @reset="scene.setFormat({ channels: DEFAULT_FORMAT.channels }, $event)"
      />
      <SliderRow
        :spec="SPECS.warping"
        :value="scene.format.warping"
        @change="(warping, gesture) => scene.setFormat({ warping }, gesture)"
        @reset="scene.setFormat({ warping: DEFAULT_FORMAT.warping }, $event)"
      />
      <SelectRow
        label="Spatial weight"
        caption="Favour"
        :options="WEIGHTS"
        :value="scene.format.weight"
        @change="scene.setFormat({ weight: $event })"
      />
      <div :inert="scene.format.weight === 'none'">
        <SliderRow
          v-for="key in WEIGHT_KEYS"
          :key
          :spec="SPECS[key]"
          :value="scene.format[key]"
          @change="(value, gesture) => scene.setFormat({ [key]: value }, gesture)"
          @reset="scene.setFormat({ [key]: DEFAULT_FORMAT[key] }, $event)"
        />
      </div>
    </div>
    <div class="panel-head ruled">
      <h2 class="heading">Error on the personal set</h2>
      <span v-if="views.scenePlots.busy && views.scene.method === 'format'" class="dim small"
        >Calculating…</span
      >
    </div>
    <dl v-if="views.scene.method === 'direct'">
      <div>
        <dd>None</dd>
        <dt class="dim small">It is the reference</dt>
      </div>
    </dl>
    <dl v-else class="figures">
      <div>
        <dd>{{ formatNumber(views.scenePlots.data?.barkDb ?? NaN, 1) }} <span class="dim">dB</span></dd>
        <dt class="dim small">Bark-weighted</dt>
      </div>
      <div>
        <dd>{{ formatNumber(views.scenePlots.data?.plainDb ?? NaN, 1) }} <span class="dim">dB</span></dd>
        <dt class="dim small">Unweighted</dt>
      </div>
    </dl>
    <p class="foot dim small">
      Error energy over signal energy, of the minimum-phase responses. It measures the filters, not what a
      listener hears. The presets are the conditions of Rio, Vandernoot and Warusfel (2003).
    </p>
  </section>
</template>

<style scoped>
.format {
  overflow-y: auto;
}
.form {
  padding: 0 12px 8px;
}
.form.ruled {
  padding-top: 8px;
}
.form-row {
  min-height: 28px;
}
.ruled {
  border-top: 1px solid var(--border);
}
[inert] {
  opacity: 0.4;
}
dl {
  display: grid;
  grid-template-columns: 1fr 1fr;
  padding: 0 12px;
}
dd {
  font-size: 24px;
  font-weight: 300;
}
dd > span {
  font-size: 12px;
  font-weight: 400;
}
.foot {
  margin-top: auto;
  padding: 12px;
}
</style>
