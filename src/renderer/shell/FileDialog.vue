<script setup lang="ts">
/** The frame of a dialog about a file to write. */
import { DialogClose, DialogContent, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui'

const { action = 'Choose file…' } = defineProps<{ title: string; action?: string; done?: boolean }>()
const emit = defineEmits<{ start: [] }>()
const open = defineModel<boolean>('open', { required: true })
</script>

<template>
  <DialogRoot v-model:open="open">
    <slot name="trigger" />
    <DialogPortal>
      <DialogOverlay class="file-dialog-shade" />
      <DialogContent class="popup file-dialog">
        <DialogTitle class="heading">{{ title }}</DialogTitle>
        <slot />
        <footer class="row">
          <DialogClose class="button">{{ done ? 'Close' : 'Cancel' }}</DialogClose>
          <button class="button primary" @click="emit('start')">{{ action }}</button>
        </footer>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
/* The dialog is moved to the body, out of reach of scoped styles. */
.file-dialog-shade {
  position: fixed;
  inset: 0;
  z-index: 19;
  background: rgb(0 0 0 / 45%);
}
.popup.file-dialog {
  position: fixed;
  top: 10vh;
  left: calc(50% - 240px);
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  width: 480px;
  max-height: 86vh;
  padding: 16px;
  overflow-y: auto;
  background: var(--panel);
}
.file-dialog .heading {
  margin: 0 0 6px;
}
.file-dialog .summary {
  min-height: 2lh;
  margin: 0 0 4px 70px;
}
.file-dialog footer {
  justify-content: end;
  margin-top: 8px;
}
</style>
