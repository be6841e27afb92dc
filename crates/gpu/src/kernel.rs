//! Putting a shader together from its constants, its arrays and its text, and running it.

use std::fmt::Write;

use parkmc_core::base::RunError;

use crate::buffer::{Buffer, Element};
use crate::device::Gpu;

/// An axis of a dispatch has at most 65,535 workgroups, so they go in rows of this many.
const GROUPS_PER_ROW: u32 = 1 << 8;

/// A value that can be written into a shader.
pub trait Constant {
    fn wgsl(&self) -> String;
}

impl Constant for u32 {
    fn wgsl(&self) -> String {
        format!("{self}u")
    }
}

impl Constant for i32 {
    fn wgsl(&self) -> String {
        format!("{self}i")
    }
}

impl Constant for bool {
    fn wgsl(&self) -> String {
        self.to_string()
    }
}

impl<T: Constant, const N: usize> Constant for [T; N] {
    fn wgsl(&self) -> String {
        format!("vec{N}({})", self.each_ref().map(T::wgsl).join(", "))
    }
}

impl<T: Constant> Constant for Vec<T> {
    fn wgsl(&self) -> String {
        format!("array({})", self.iter().map(T::wgsl).collect::<Vec<_>>().join(", "))
    }
}

/// What a shader may do with an array called `name`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// `name_at(index)`.
    Read,
    /// `set_name(index, value)` too.
    Write,
    /// `add_to_name`, `raise_name` and `lower_name` too, which return the earlier value.
    Atomic,
}

#[derive(Clone)]
struct Binding {
    page: wgpu::Buffer,
    access: Access,
}

/// A shader, as it is put together.
#[derive(Clone)]
pub struct Shader {
    gpu: &'static Gpu,
    text: String,
    bindings: Vec<Binding>,
}

#[derive(Clone)]
pub struct Pipeline {
    compiled: wgpu::ComputePipeline,
    layout: wgpu::BindGroupLayout,
}

/// A shader with its arrays and the number of its workgroups.
pub struct Kernel {
    pipeline: wgpu::ComputePipeline,
    bindings: wgpu::BindGroup,
    groups: Groups,
}

enum Groups {
    Fixed(u32),
    /// An earlier kernel writes them there, along each of three axes.
    OnDevice(wgpu::Buffer),
}

impl Shader {
    pub fn new(gpu: &'static Gpu) -> Self {
        let shader = Self { gpu, text: String::new(), bindings: Vec::new() };
        shader.constant("GROUPS_PER_ROW", GROUPS_PER_ROW).code(include_str!("kernel.wgsl"))
    }

    pub fn code(mut self, text: &str) -> Self {
        self.text.push_str(text);
        self
    }

    pub fn constant(self, name: &str, value: impl Constant) -> Self {
        self.code(&format!("const {name} = {};\n", value.wgsl()))
    }

    pub fn array<T: Element>(mut self, name: &str, buffer: &Buffer<T>, access: Access) -> Self {
        let element = T::WGSL;
        let stored = if access == Access::Atomic { "atomic<u32>" } else { element };
        let mode = if access == Access::Read { "read" } else { "read_write" };
        for (nth, page) in buffer.pages.iter().enumerate() {
            let binding = self.bindings.len();
            _ = writeln!(
                self.text,
                "@group(0) @binding({binding}) var<storage, {mode}> {name}_{nth}: array<{stored}>;"
            );
            self.bindings.push(Binding { page: page.clone(), access });
        }
        let reader = format!("{name}_at(index: u32) -> {element}");
        let writer = format!("set_{name}(index: u32, value: {element})");
        let mut define = |signature: &str, statement: &str| self.text += &accessor(name, buffer, signature, statement);
        if access == Access::Atomic {
            define(&reader, "return atomicLoad(&ELEMENT);");
            define(&writer, "atomicStore(&ELEMENT, value);");
            for [verb, function] in [["add_to", "atomicAdd"], ["raise", "atomicMax"], ["lower", "atomicMin"]] {
                let signature = format!("{verb}_{name}(index: u32, value: u32) -> u32");
                define(&signature, &format!("return {function}(&ELEMENT, value);"));
            }
        } else {
            define(&reader, "return ELEMENT;");
        }
        if access == Access::Write {
            define(&writer, "ELEMENT = value;");
        }
        self
    }

    /// Its `main` may be run by a few more workgroups than these; see `group_number`.
    pub fn kernel(&self, groups: u32) -> Result<Kernel, RunError> {
        self.kernel_with(Groups::Fixed(groups))
    }

    /// Its workgroups along each axis are the first three words of `groups`, when its turn comes.
    pub fn kernel_sized_by(&self, groups: &Buffer<u32>) -> Result<Kernel, RunError> {
        self.kernel_with(Groups::OnDevice(groups.pages[0].clone()))
    }

    fn kernel_with(&self, groups: Groups) -> Result<Kernel, RunError> {
        let device = &self.gpu.device;
        if self.bindings.len() > device.limits().max_storage_buffers_per_shader_stage as usize {
            return Err(RunError::Failed("the GPU cannot bind so much memory at once".to_owned()));
        }
        let mut known = self.gpu.pipelines.lock().expect("compiling does not panic");
        let Pipeline { compiled, layout } = known.entry(self.text.clone()).or_insert_with(|| self.compile()).clone();
        let resources = self.bindings.iter().map(|binding| binding.page.as_entire_binding());
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let bindings =
            device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries: &entries });
        Ok(Kernel { pipeline: compiled, bindings, groups })
    }

    fn compile(&self) -> Pipeline {
        let device = &self.gpu.device;
        let descriptor =
            wgpu::ShaderModuleDescriptor { label: None, source: wgpu::ShaderSource::Wgsl(self.text.as_str().into()) };
        // SAFETY: the kernels' indices are in range, and their loops end.
        let module = unsafe { device.create_shader_module_trusted(descriptor, wgpu::ShaderRuntimeChecks::unchecked()) };
        let entry = |(number, binding): (u32, &Binding)| wgpu::BindGroupLayoutEntry {
            binding: number,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: binding.access == Access::Read },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        };
        let entries: Vec<_> = (0..).zip(&self.bindings).map(entry).collect();
        let layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
        let of_pipeline = wgpu::PipelineLayoutDescriptor { bind_group_layouts: &[Some(&layout)], ..Default::default() };
        let compiled = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: Some(&device.create_pipeline_layout(&of_pipeline)),
            module: &module,
            entry_point: None,
            compilation_options: wgpu::PipelineCompilationOptions {
                zero_initialize_workgroup_memory: false,
                ..Default::default()
            },
            cache: None,
        });
        Pipeline { compiled, layout }
    }
}

/// A function that finds the page of `index`, and does `statement` with the `ELEMENT` there.
fn accessor<T: Element>(name: &str, buffer: &Buffer<T>, signature: &str, statement: &str) -> String {
    let per_page = buffer.elements_per_page();
    if buffer.pages.len() == 1 {
        return format!("fn {signature} {{ {} }}\n", statement.replace("ELEMENT", &format!("{name}_0[index]")));
    }
    let case = |page: usize| {
        let label = if page == 0 { "default".to_owned() } else { format!("case {page}u") };
        format!("{label}: {{ {} }} ", statement.replace("ELEMENT", &format!("{name}_{page}[index % {per_page}u]")))
    };
    let cases: String = (0..buffer.pages.len()).map(case).collect();
    format!("fn {signature} {{ switch index / {per_page}u {{ {cases}}} }}\n")
}

/// Each kernel sees all that those before it wrote.
pub fn dispatch<'a>(encoder: &mut wgpu::CommandEncoder, kernels: impl IntoIterator<Item = &'a Kernel>) {
    let mut pass = encoder.begin_compute_pass(&Default::default());
    for kernel in kernels {
        pass.set_pipeline(&kernel.pipeline);
        pass.set_bind_group(0, &kernel.bindings, &[]);
        match &kernel.groups {
            &Groups::Fixed(groups) => {
                pass.dispatch_workgroups(groups.min(GROUPS_PER_ROW), groups.div_ceil(GROUPS_PER_ROW), 1);
            }
            Groups::OnDevice(words) => pass.dispatch_workgroups_indirect(words, 0),
        }
    }
}
