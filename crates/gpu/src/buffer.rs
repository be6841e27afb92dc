//! Arrays on the device. One binding holds at most a few GiB, and on some devices 128 MiB, so an array has pages.

use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::Pod;
use parkmc_core::base::RunError;

use crate::device::Gpu;

/// A copy to or from the host goes in parts of this size, so that all can use the same memory of the driver's.
const BYTES_PER_COPY: u64 = 1 << 24;

/// What an array can hold.
pub trait Element: Pod {
    /// Its type in WGSL.
    const WGSL: &'static str;
}

impl Element for u32 {
    const WGSL: &'static str = "u32";
}

impl Element for [u32; 2] {
    const WGSL: &'static str = "vec2u";
}

impl Element for [u32; 4] {
    const WGSL: &'static str = "vec4u";
}

impl Element for [i32; 4] {
    const WGSL: &'static str = "vec4i";
}

/// A clone has the same memory.
#[derive(Clone)]
pub struct Buffer<T> {
    gpu: &'static Gpu,
    pub pages: Vec<wgpu::Buffer>,
    length: u64,
    element: PhantomData<T>,
}

/// Some elements within one page.
struct Part<'a> {
    page: &'a wgpu::Buffer,
    first_byte: u64,
    elements: Range<usize>,
}

impl Buffer<u32> {
    /// The same memory, to be read four words at a time.
    pub fn as_fours(&self) -> Buffer<[u32; 4]> {
        assert!(self.length.is_multiple_of(4), "the words come in fours");
        Buffer { gpu: self.gpu, pages: self.pages.clone(), length: self.length / 4, element: PhantomData }
    }
}

impl<T: Element> Buffer<T> {
    const BYTES: u64 = size_of::<T>() as u64;

    /// So many zeros, and at least one.
    pub fn new(gpu: &'static Gpu, length: u64) -> Result<Self, RunError> {
        let length = length.max(1);
        let bytes = length * Self::BYTES;
        let copies = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::INDIRECT | copies;
        let page_from = |start: u64| {
            let size = gpu.page_bytes.min(bytes - start);
            gpu.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
        };
        let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let pages = (0..bytes).step_by(gpu.page_bytes as usize).map(page_from).collect();
        if pollster::block_on(scope.pop()).is_some() {
            return Err(RunError::Failed("the GPU has too little free memory".to_owned()));
        }
        Ok(Self { gpu, pages, length, element: PhantomData })
    }

    pub fn holding(gpu: &'static Gpu, elements: &[T]) -> Result<Self, RunError> {
        let buffer = Self::new(gpu, elements.len() as u64)?;
        buffer.write(elements);
        Ok(buffer)
    }

    pub fn elements_per_page(&self) -> u64 {
        self.gpu.page_bytes / Self::BYTES
    }

    fn parts(&self, length: u64) -> impl Iterator<Item = Part<'_>> {
        let per_part = self.gpu.page_bytes.min(BYTES_PER_COPY) / Self::BYTES;
        (0..length).step_by(per_part as usize).map(move |start| Part {
            page: &self.pages[(start / self.elements_per_page()) as usize],
            first_byte: start % self.elements_per_page() * Self::BYTES,
            elements: start as usize..(start + per_part).min(length) as usize,
        })
    }

    /// It takes effect before the next submission.
    pub fn write(&self, elements: &[T]) {
        for part in self.parts(elements.len() as u64) {
            self.gpu.queue.write_buffer(part.page, part.first_byte, bytemuck::cast_slice(&elements[part.elements]));
        }
    }

    /// The same for many elements. It waits for each part.
    pub fn write_in_parts(&self, elements: &[T]) -> Result<(), RunError> {
        for part in self.parts(elements.len() as u64) {
            self.gpu.queue.write_buffer(part.page, part.first_byte, bytemuck::cast_slice(&elements[part.elements]));
            self.gpu.queue.submit([]);
            self.gpu.wait()?;
        }
        Ok(())
    }

    /// Submits some commands, and then fills `elements` with its first ones.
    pub fn read_into(&self, commands: wgpu::CommandEncoder, elements: &mut [T]) -> Result<(), RunError> {
        let mut commands = Some(commands);
        for part in self.parts(elements.len() as u64) {
            let size = part.elements.len() as u64 * Self::BYTES;
            let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
            let staging = self.gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size,
                usage,
                mapped_at_creation: false,
            });
            let mut encoder = commands.take().unwrap_or_else(|| self.gpu.encoder());
            encoder.copy_buffer_to_buffer(part.page, part.first_byte, &staging, 0, size);
            self.gpu.submit(encoder);
            let (sender, mapped) = std::sync::mpsc::channel();
            staging.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
            self.gpu.wait()?;
            // Another thread's wait may be the one that tells of the mapping.
            let is_mapped = mapped.recv().is_ok_and(|result| result.is_ok());
            let view = is_mapped.then(|| staging.get_mapped_range(..).ok()).flatten();
            let view = view.ok_or_else(|| RunError::Failed("the GPU cannot be read".to_owned()))?;
            elements[part.elements].copy_from_slice(bytemuck::cast_slice(&view));
        }
        Ok(())
    }

    /// All its elements, after some commands.
    pub fn read_after(&self, commands: wgpu::CommandEncoder) -> Result<Vec<T>, RunError> {
        let mut elements = vec![T::zeroed(); self.length as usize];
        self.read_into(commands, &mut elements)?;
        Ok(elements)
    }

    pub fn clear(&self, encoder: &mut wgpu::CommandEncoder) {
        self.pages.iter().for_each(|page| encoder.clear_buffer(page, 0, None));
    }

    /// To one of the same length.
    pub fn copy_to(&self, other: &Self, encoder: &mut wgpu::CommandEncoder) {
        for (from, to) in self.pages.iter().zip(&other.pages) {
            encoder.copy_buffer_to_buffer(from, 0, to, 0, from.size());
        }
    }
}
