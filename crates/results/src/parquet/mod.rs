//! The only module that knows Polars: named columns to and from a Parquet file.

mod foreign;

use std::fs::File;
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use polars::io::parquet::write::KeyValueMetadata;
use polars::prelude::{
    self as pl, CompatLevel, DataFrame, DataType, ParquetReader, ParquetWriter, PolarsResult, SchemaExt, SerReader,
};

pub use foreign::rows_of;

use crate::ResultsError;

pub enum Column<'a> {
    Whole(Vec<Option<i64>>),
    Real(Vec<Option<f64>>),
    Flag(Vec<Option<bool>>),
    Text(Vec<Option<&'a str>>),
}

impl<'a> Column<'a> {
    pub fn whole(values: impl Iterator<Item = u64>) -> Self {
        Self::Whole(values.map(|value| Some(value as i64)).collect())
    }

    pub fn real(values: impl Iterator<Item = f64>) -> Self {
        Self::Real(values.map(Some).collect())
    }

    pub fn text(values: impl Iterator<Item = &'a str>) -> Self {
        Self::Text(values.map(Some).collect())
    }
}

fn frame_of(columns: Vec<(&str, Column<'_>)>) -> PolarsResult<DataFrame> {
    let columns = columns.into_iter().map(|(name, column)| match column {
        Column::Whole(values) => pl::Column::new(name.into(), values),
        Column::Real(values) => pl::Column::new(name.into(), values),
        Column::Flag(values) => pl::Column::new(name.into(), values),
        Column::Text(values) => pl::Column::new(name.into(), values),
    });
    DataFrame::new_infer_height(columns.collect())
}

pub fn write(path: &Path, columns: Vec<(&str, Column<'_>)>) -> Result<(), ResultsError> {
    write_batches(path, columns, std::iter::empty())
}

/// Holds one batch of rows at a time.
pub fn write_batches<'a>(
    path: &Path,
    first: Vec<(&str, Column<'_>)>,
    further: impl Iterator<Item = Vec<(&'a str, Column<'a>)>>,
) -> Result<(), ResultsError> {
    // Polars writes its metadata a few bytes at a time.
    let mut file = BufWriter::new(File::create(path).map_err(ResultsError::io(path))?);
    let write_all = || -> PolarsResult<u64> {
        let first = frame_of(first)?;
        // Polars would declare text as `string_view`, which older readers refuse.
        let plain = polars_parquet::write::schema_to_metadata_key(&first.schema().to_arrow(CompatLevel::oldest()));
        let metadata = KeyValueMetadata::from_static(vec![(plain.key, plain.value.unwrap_or_default())]);
        let mut writer =
            ParquetWriter::new(&mut file).with_key_value_metadata(Some(metadata)).batched(first.schema())?;
        writer.write_batch(&first)?;
        for columns in further {
            writer.write_batch(&frame_of(columns)?)?;
        }
        writer.finish()
    };
    write_all().map_err(ResultsError::io(path))?;
    file.flush().and_then(|()| file.get_ref().sync_all()).map_err(ResultsError::io(path))
}

pub struct Table<'a> {
    path: &'a Path,
    frame: DataFrame,
}

impl<'a> Table<'a> {
    pub fn read(path: &'a Path) -> Result<Self, ResultsError> {
        Self::read_rows(path, 0..usize::MAX)
    }

    /// As many of these rows as it has.
    pub fn read_rows(path: &'a Path, rows: Range<usize>) -> Result<Self, ResultsError> {
        let file = File::open(path).map_err(ResultsError::damaged(path))?;
        // The library can panic on bytes that are not what their header promised.
        let frame =
            std::panic::catch_unwind(|| ParquetReader::new(file).with_slice(Some((rows.start, rows.len()))).finish())
                .map_err(|_| ResultsError::damaged(path)("it cannot be decoded"))?;
        Ok(Self { path, frame: frame.map_err(ResultsError::damaged(path))? })
    }

    pub fn rows(&self) -> usize {
        self.frame.height()
    }

    pub fn damaged(&self, cause: impl ToString) -> ResultsError {
        ResultsError::damaged(self.path)(cause.to_string())
    }

    pub fn real_columns(&self) -> impl Iterator<Item = &str> {
        self.frame
            .columns()
            .iter()
            .filter(|column| column.dtype() == &DataType::Float64)
            .map(|column| column.name().as_str())
    }

    fn complete<T>(&self, name: &str, values: impl Iterator<Item = Option<T>>) -> Result<Vec<T>, ResultsError> {
        values.collect::<Option<_>>().ok_or_else(|| self.damaged(format!("column `{name}` has a gap")))
    }

    pub fn whole(&self, name: &str) -> Result<Vec<u64>, ResultsError> {
        let column = self.frame.column(name).and_then(|column| column.i64()).map_err(|error| self.damaged(error))?;
        self.complete(name, column.iter().map(|value| Some(value? as u64)))
    }

    pub fn optional_real(&self, name: &str) -> Result<Vec<Option<f64>>, ResultsError> {
        let column = self.frame.column(name).and_then(|column| column.strict_cast(&DataType::Float64));
        column.and_then(|column| Ok(column.f64()?.iter().collect())).map_err(|error| self.damaged(error))
    }

    pub fn real(&self, name: &str) -> Result<Vec<f64>, ResultsError> {
        self.complete(name, self.optional_real(name)?.into_iter())
    }

    pub fn text(&self, name: &str) -> Result<Vec<&str>, ResultsError> {
        let column = self.frame.column(name).and_then(|column| column.str()).map_err(|error| self.damaged(error))?;
        self.complete(name, column.iter())
    }
}
