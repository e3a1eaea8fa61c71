<script setup lang="ts">
import { computed } from 'vue'
import { describeDirection } from '../../../shared/hrtf/direction'
import AppIcon from '../../controls/AppIcon.vue'
import IconButton from '../../controls/IconButton.vue'
import NumberField from '../../controls/NumberField.vue'
import SliderRow from '../../controls/SliderRow.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import PathForm from './PathForm.vue'
import { useScene } from './store'

const GAIN = { label: 'Gain', unit: 'dB', min: -40, max: 12, step: 0.5 }
const START = { label: 'Start', unit: 's', min: 0, max: 3600, step: 0.1 }

const views = useViews()
const scene = useScene()
const source = computed(() => scene.sources.at(scene.selected))
const channels = computed(() => ({
  label: 'Channels of this source',
  unit: '',
  min: 1,
  max: Math.max(2, scene.format.channels),
  step: 1,
}))

function limitChannels(count: number): void {
  scene.change(scene.selected, { channels: count < scene.format.channels ? Math.round(count) : null })
}
</script>

<template>
  <section class="panel" aria-label="Scene">
    <div class="panel-head">
      <h2 class="heading">Scene</h2>
      <button class="button quiet" @click="send('openScene')"><AppIcon name="folder" />Open scene…</button>
      <button class="button quiet" @click="send('saveScene')"><AppIcon name="download" />Save scene…</button>
    </div>
    <p class="title">
      <b class="ellipsis" :title="views.scene.name">{{ views.scene.name }}</b>
      <span v-if="views.scene.unsaved" class="dim small">Edited</span>
    </p>
    <div class="panel-head ruled">
      <h2 class="heading">Sources</h2>
      <button class="button quiet" @click="send('addSceneSources')">
        <AppIcon name="plus" />Add sounds…
      </button>
    </div>
    <ol>
      <li
        v-for="({ name, direction }, index) in scene.placed"
        :key="index"
        :class="{ selected: index === scene.selected }"
      >
        <button class="pick" :aria-pressed="index === scene.selected" @click="scene.select(index)">
          <span class="number figures">{{ index + 1 }}</span>
          <span class="ellipsis" :title="name">{{ name }}</span>
          <AppIcon v-if="views.scene.sounds[index]?.problem" name="warning" class="where missing" />
          <span v-else class="where dim small figures">{{ describeDirection(direction) }}</span>
        </button>
        <button
          v-if="views.scene.sounds[index]?.problem"
          class="button"
          :aria-label="`Locate ${name}`"
          :title="views.scene.sounds[index].problem"
          @click="send('locateSceneSound', { index })"
        >
          Locate…
        </button>
        <IconButton icon="close" :label="`Remove ${name}`" @click="send('removeSceneSource', { index })" />
      </li>
    </ol>
    <div v-if="source" class="form ruled" role="group" :aria-label="source.name">
      <PathForm :still="source" />
      <hr />
      <SliderRow
        :spec="GAIN"
        :value="source.gainDb"
        @change="scene.change(scene.selected, { gainDb: $event })"
        @reset="scene.change(scene.selected, { gainDb: 0 })"
      />
      <SliderRow
        caption="Channels"
        :spec="channels"
        :value="Math.min(source.channels ?? Infinity, scene.format.channels)"
        @change="limitChannels"
        @reset="limitChannels(Infinity)"
      />
      <div class="form-row">
        <span>Start</span>
        <span />
        <NumberField
          :spec="START"
          :value="source.startSeconds"
          @change="scene.change(scene.selected, { startSeconds: $event })"
        />
      </div>
    </div>
    <p v-else class="form dim">Add a WAV file to hear it here.</p>
  </section>
</template>

<style scoped>
.title {
  display: flex;
  align-items: baseline;
  gap: 8px;
  padding: 0 12px 10px;
}
b {
  font-size: 13px;
  font-weight: 600;
}
.ruled {
  border-top: 1px solid var(--border);
}
ol {
  overflow-y: auto;
}
li {
  display: flex;
  align-items: center;
  padding-right: 8px;
  border-top: 1px solid var(--border);
}
li.selected {
  background: var(--raised);
}
.pick {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 8px;
  min-width: 0;
  height: 30px;
  padding: 0 4px 0 12px;
}
.number {
  flex: none;
  min-width: 18px;
  border-radius: 9px;
  background: var(--text-dim);
  color: var(--panel);
  font-size: 11px;
  font-weight: 650;
  line-height: 18px;
}
.selected .number {
  background: var(--accent);
}
.where {
  margin-left: auto;
  white-space: nowrap;
}
.missing {
  color: var(--danger);
}
hr {
  margin: 6px 0;
  border: 0;
  border-top: 1px solid var(--border);
}
.form {
  flex: none;
  padding: 8px 12px;
}
</style>
