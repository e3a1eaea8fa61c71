<script setup lang="ts">
import { computed } from 'vue'
import { nextHeadphoneEq } from '../../shared/ipc/commands'
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import PopoverPanel from '../controls/PopoverPanel.vue'
import { keyHint } from '../shell/key-hint'
import { send } from '../stores/send'
import { useShell } from '../stores/shell'
import { useViews } from '../stores/views'
import HeadphoneEqControl from './HeadphoneEqControl.vue'
import { useTransport } from './transport'

const [views, shell, transport] = [useViews(), useShell(), useTransport()]
const nextKey = keyHint('Next headphone EQ')
const on = computed(() => transport.heardEq.eq !== null || transport.heardEq.from === 'source')
const hasChoice = computed(() => views.headphones.names.length > 1 && transport.heardEq.from === 'monitor')
const name = computed(() => (hasChoice.value ? transport.heardEq.eq?.name : undefined))
const state = computed(() => (on.value ? 'on' : 'off'))
const next = computed(() => nextHeadphoneEq(views.headphones))

/** A command may already have opened something else. */
function setOpen(open?: boolean): void {
  if (open || shell.overlay === 'headphones') shell.overlay = open ? 'headphones' : null
}
</script>

<template>
  <div class="eq">
    <PopoverPanel :open="shell.overlay === 'headphones'" :width-px="420" @update:open="setOpen">
      <template #trigger>
        <button
          class="button"
          :class="{ on }"
          :aria-label="`Headphone EQ: ${name ?? state}`"
          :title="name ? `Headphone EQ: ${name}` : 'Headphone EQ'"
        >
          <AppIcon name="headphones" /><span class="ellipsis">{{ name ?? `EQ ${state}` }}</span>
        </button>
      </template>
      <HeadphoneEqControl />
    </PopoverPanel>
    <IconButton
      v-if="hasChoice"
      icon="right"
      label="Next headphone EQ"
      :title="`Switch to ${next} (${nextKey})`"
      @click="send('chooseHeadphoneEq', { name: next, enabled: true })"
    />
  </div>
</template>

<style scoped>
.eq {
  display: flex;
  flex: none;
}
.button {
  width: 78px;
  padding: 0 4px;
}
.icon-button {
  width: 18px;
}
.on {
  color: var(--accent);
}
</style>
