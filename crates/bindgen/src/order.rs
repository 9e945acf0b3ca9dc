//! Puts a module's functions in the order of their names, and then drops the names.
//!
//! gzip finds repeats only within 32 KB. The copies of a generic function are much alike, and have
//! one name, so this makes the page's module about 5% smaller to download. wasm-bindgen leaves the
//! functions in the order of their sizes.

use anyhow::Result;
use std::convert::Infallible;
use wasm_encoder::reencode::{Error, Reencode, utils};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser,
    Payload, TypeRef,
};

struct Order {
    /// For each place among the module's own functions, the place that its function had.
    old_places: Vec<usize>,
    /// For each old index, the new one. Imported functions come first, and keep theirs.
    new_indices: Vec<u32>,
}

impl Order {
    fn by_name(wasm: &[u8]) -> Result<Self> {
        let mut imported = 0;
        // Each of the module's own functions: its name, and its code.
        let mut keys: Vec<(&str, &[u8])> = Vec::new();
        for payload in Parser::new(0).parse_all(wasm) {
            match payload? {
                Payload::ImportSection(imports) => {
                    for import in imports.into_imports() {
                        imported += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                    }
                }
                Payload::CodeSectionEntry(body) => keys.push(("", body.as_bytes())),
                Payload::CustomSection(section) => {
                    let KnownCustom::Name(subsections) = section.as_known() else { continue };
                    for subsection in subsections {
                        let Name::Function(namings) = subsection? else { continue };
                        for naming in namings {
                            let naming = naming?;
                            let Some(place) = (naming.index as usize).checked_sub(imported) else {
                                continue;
                            };
                            // The hash at the end tells the copies apart, and would scatter like ones.
                            keys[place].0 =
                                naming.name.rsplit_once("::h").map_or(naming.name, |it| it.0);
                        }
                    }
                }
                _ => {}
            }
        }
        let mut old_places: Vec<usize> = (0..keys.len()).collect();
        old_places.sort_by_key(|&place| keys[place]);
        let mut new_indices: Vec<u32> = (0..(imported + keys.len()) as u32).collect();
        for (new, old) in old_places.iter().enumerate() {
            new_indices[imported + old] = (imported + new) as u32;
        }
        Ok(Self { old_places, new_indices })
    }
}

impl Reencode for Order {
    type Error = Infallible;

    fn function_index(&mut self, index: u32) -> Result<u32, Error> {
        Ok(self.new_indices[index as usize])
    }

    fn parse_function_section(
        &mut self,
        functions: &mut FunctionSection,
        section: FunctionSectionReader,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for &place in &self.old_places {
            functions.function(types[place]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        code: &mut CodeSection,
        section: CodeSectionReader,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for place in self.old_places.clone() {
            self.parse_function_body(code, bodies[place].clone())?;
        }
        Ok(())
    }

    fn parse_custom_section(
        &mut self,
        module: &mut Module,
        section: CustomSectionReader,
    ) -> Result<(), Error> {
        if section.name() == "name" {
            Ok(())
        } else {
            utils::parse_custom_section(self, module, section)
        }
    }
}

pub fn ordered(wasm: &[u8]) -> Result<Vec<u8>> {
    let mut module = Module::new();
    Order::by_name(wasm)?.parse_core_module(&mut module, Parser::new(0), wasm)?;
    Ok(module.finish())
}
