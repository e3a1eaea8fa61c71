<script setup lang="ts">
/** This computer's headphone EQs. It takes no props and fills its parent's width, so any workspace can show it. */
import { computed, defineAsyncComponent, ref, useId, useTemplateRef } from 'vue'
import { capitalize } from '../../shared/words'
import EqCurve from '../controls/EqCurve.vue'
import IconButton from '../controls/IconButton.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { isTyping } from '../shell/commands'
import { commandKey } from '../shell/key-hint'
import { nameOfKey } from '../shell/shortcut'
import { onWindowEvent } from '../shell/window-events'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useTransport } from './transport'

const HeadphoneEqEditor = defineAsyncComponent(() => import('./HeadphoneEqEditor.vue'))
const WAYS = ['undo', 'redo'] as const
const KEYS = { undo: commandKey('Undo'), redo: commandKey('Redo') }

const transport = useTransport()
const views = useViews()
const group = useId()
const head = useTemplateRef('head')
const wantsEditor = ref(false)
const own = computed(() => views.headphones.chosen)
const edited = computed(() => (wantsEditor.value ? own.value?.eq : undefined))
const from = computed(() => transport.heardEq.from)
const shown = computed(() => edited.value ?? transport.heardEq.eq ?? own.value?.eq)
const history = computed(() => views.headphones.history)

/** The control that was pressed is about to go. */
function keepFocus(): void {
  head.value?.focus()
}

async function edit(request: Promise<void>): Promise<void> {
  keepFocus()
  await request
  wantsEditor.value = true
}

function remove(name: string): void {
  keepFocus()
  void send('removeHeadphoneEq', { name })
}

// While this is on show, Undo's keys act on what is in sight, and not on the project behind it.
onWindowEvent('keydown', (event) => {
  const way = WAYS.find((each) => KEYS[each] === nameOfKey(event))
  if (!way) return
  event.preventDefault()
  if (isTyping(event)) document.execCommand(way)
  else void send('stepHeadphoneHistory', { way })
})
</script>

<template>
  <section class="stacked" aria-label="Headphone EQ">
    <div ref="head" class="row head" tabindex="-1">
      <ToggleSwitch
        v-if="own"
        label="Use the headphone EQ"
        :value="own.enabled"
        @change="send('chooseHeadphoneEq', { name: own.eq.name, enabled: $event })"
      />
      <h2 class="heading grow">Headphone EQ</h2>
      <IconButton
        v-for="way in WAYS"
        :key="way"
        :icon="way"
        :label="history[way] ? `${capitalize(way)} ${history[way]}` : `No EQ edit to ${way}`"
        :disabled="!history[way]"
        @click="(keepFocus(), send('stepHeadphoneHistory', { way }))"
      />
      <button v-if="edited" class="button" @click="(keepFocus(), (wantsEditor = false))">Done</button>
      <template v-else>
        <button class="button" @click="edit(send('newHeadphoneEq'))">New</button>
        <button class="button" @click="send('loadHeadphoneEq')">Load…</button>
      </template>
    </div>
    <div
      v-if="!edited && views.headphones.names.length > 0"
      class="list"
      role="group"
      aria-label="This computer's EQs"
    >
      <div v-for="name in views.headphones.names" :key="name" class="row item">
        <label class="row grow" :title="name">
          <input
            type="radio"
            :name="group"
            :checked="own?.enabled && own.eq.name === name"
            @change="send('chooseHeadphoneEq', { name, enabled: true })"
          />
          <span class="ellipsis">{{ name }}</span>
        </label>
        <button
          class="button quiet"
          :aria-label="`Edit ${name}`"
          @click="edit(send('chooseHeadphoneEq', { name, enabled: true }))"
        >
          Edit
        </button>
        <button
          class="button quiet"
          :aria-label="`Copy ${name}`"
          @click="edit(send('newHeadphoneEq', { copyOf: name }))"
        >
          Copy
        </button>
        <IconButton icon="close" :label="`Remove ${name}`" @click="remove(name)" />
      </div>
    </div>
    <p v-if="!edited && history.undo?.startsWith('Remove ')" class="note" role="status">
      Removed. Undo, above, brings it back until you quit.
    </p>
    <p v-if="from === 'source'" class="note">
      The source has a headphone EQ baked in, so the monitor adds none.
    </p>
    <p v-else-if="from === 'stack'" class="note">
      You hear the stack's Headphone EQ stage ({{ transport.heardEq.eq?.name }}) in place of the monitor's, in
      Original too.
    </p>
    <EqCurve v-if="shown" :class="{ off: !transport.heardEq.eq }" :eq="shown" :height-px="150" />
    <HeadphoneEqEditor v-if="edited" :eq="edited" />
    <template v-else>
      <p v-for="note in shown?.notes" :key="note" class="note">{{ note }}</p>
      <p v-if="from === 'monitor'" class="dim small">
        {{ own ? '' : 'Load a parametric or graphic file from AutoEq or Equalizer APO, or make a new EQ.' }}
        It belongs to this computer, and applies to everything you hear. An export or a bounce has a switch
        for it.
      </p>
    </template>
  </section>
</template>

<style scoped>
section {
  text-align: left;
}
.head {
  gap: 6px;
  outline: none;
}
.list {
  max-height: 168px;
  overflow-y: auto;
}
.item {
  gap: 2px;
  border-radius: var(--radius);
}
.item:hover {
  background: var(--hover);
}
label {
  min-width: 0;
  height: var(--control-height);
  padding-left: 6px;
}
input {
  accent-color: var(--accent);
}
.off {
  opacity: 0.45;
}
</style>
