<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue'
import { LONGEST_PRESET_NAME } from '../../../shared/ipc/stack-intents'
import IconButton from '../../controls/IconButton.vue'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

const views = useViews()
const typed = ref('')
const name = computed(() => typed.value.trim())
const isTaken = computed(() => views.presets.some((preset) => preset.name === name.value))
/** Undo does not cover presets, so removing one takes a second click. */
const toRemove = ref<string | null>(null)
const field = useTemplateRef('field')

async function save(): Promise<void> {
  if (!name.value) return
  await send('savePreset', { name: name.value })
  typed.value = ''
}

async function remove(name: string): Promise<void> {
  await send('removePreset', { name })
  toRemove.value = null
  field.value?.focus()
}
</script>

<template>
  <form class="row" @submit.prevent="save">
    <input
      ref="field"
      v-model="typed"
      class="text grow"
      aria-label="Preset name"
      placeholder="Name this stack"
      :maxlength="LONGEST_PRESET_NAME"
    />
    <button class="button" :disabled="!name">{{ isTaken ? 'Replace' : 'Save' }}</button>
  </form>
  <ul v-if="views.presets.length > 0" aria-label="Presets">
    <li v-for="preset in views.presets" :key="preset.name" class="row">
      <button class="preset grow" :title="preset.name" @click="send('applyPreset', { name: preset.name })">
        <span class="ellipsis">{{ preset.name }}</span>
        <span class="ellipsis dim small">{{ preset.stages.join(', ') || 'No stage' }}</span>
      </button>
      <button
        v-if="toRemove === preset.name"
        class="button"
        @click="remove(preset.name)"
        @vue:mounted="$event.el?.focus()"
      >
        Remove for good
      </button>
      <IconButton
        v-else
        icon="close"
        :label="`Remove the preset ${preset.name}`"
        @click="toRemove = preset.name"
      />
    </li>
  </ul>
  <p class="dim small">
    A preset replaces the whole stack, and Undo takes that back. Presets stay on this computer, for every
    project.
  </p>
</template>

<style scoped>
ul {
  min-width: 0;
  margin: 0 -6px;
}
.preset {
  display: grid;
  min-width: 0;
  padding: 4px 6px;
  border-radius: 4px;
  text-align: left;
}
.preset:hover {
  background: var(--hover);
}
</style>
